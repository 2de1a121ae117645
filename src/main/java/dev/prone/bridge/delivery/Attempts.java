package dev.prone.bridge.delivery;

import dev.prone.bridge.Backoff;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a receiver's requests, and holds off for longer and longer while they fail. */
final class Attempts {
  private static final Logger LOG = LoggerFactory.getLogger(Attempts.class);

  /** A request that is called bad so often in a row lets the others go first for a while. */
  static final int MAX_REFUSALS = 3;

  static final Duration POSTPONED = Duration.ofMinutes(5);

  private final Receiver receiver;

  private final Backoff backoff = new Backoff(Duration.ofSeconds(30));
  private final Counter sent;
  private final Counter failed;

  private int refusals;

  /** What the receiver said to the request that was last postponed, and until when that waits. */
  private String refusal = "";

  private Instant postponedUntil = Instant.MIN;

  /** What was last logged of a failure; empty while all is well. */
  private String trouble = "";

  Attempts(Receiver receiver, MeterRegistry registry) {
    this.receiver = receiver;
    this.sent = counter(registry, "sent");
    this.failed = counter(registry, "failed");
  }

  private Counter counter(MeterRegistry registry, String result) {
    return Counter.builder("prone.deliveries")
        .tags("receiver", receiver.toString(), "result", result)
        .description("Requests to receivers of alerts")
        .register(registry);
  }

  /** Sends the next request if one is due, and returns whether one was settled. */
  boolean send(Outbox outbox, Instant now) {
    Outbox.Request request = backoff.isDue(now) ? outbox.next(now).orElse(null) : null;
    if (request == null) {
      return false;
    }
    long start = System.nanoTime();
    Receiver.Answer answer = receiver.post(request.body());
    refusals = answer.blamesRequest() ? refusals + 1 : 0;
    if (!answer.accepted()) {
      failed.increment();
      backoff.failed(now, answer.retryAfter());
      if (!answer.account().equals(trouble)) {
        trouble = answer.account();
        LOG.warn(
            "The {} does not take alerts ({}). They are kept, and sent again.", receiver, trouble);
      }
      if (refusals == MAX_REFUSALS) {
        refusals = 0;
        refusal = answer.account();
        postponedUntil = now.plus(POSTPONED);
        request.postpone().accept(postponedUntil);
      }
      return false;
    }
    sent.increment();
    if (!trouble.isEmpty()) {
      LOG.info("The {} takes alerts again.", receiver);
    }
    trouble = "";

    // From the answer on, since the request may have been slow to arrive.
    backoff.succeeded(now.plusNanos(System.nanoTime() - start).plus(outbox.pause()));
    request.settle().run();
    return true;
  }

  /** Why something is not delivered, in words that hold no secret; empty while all is well. */
  String trouble(Instant now) {
    return trouble.isEmpty() && now.isBefore(postponedUntil) ? refusal : trouble;
  }
}
