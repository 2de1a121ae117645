package dev.prone.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.streams.Topic;
import io.github.bucket4j.Bucket;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * How one bridge passes records on: within its rate, counted, and with what it cannot use sent
 * where the learners put what they reject. A batch is never cut. It may overdraw the rate, and
 * those after it wait or are refused until that is made up. Safe to share between threads.
 */
public final class Forwarder {
  /** How much of the rate may be saved up for a burst. */
  private static final int BURST_SECONDS = 5;

  private static final int MAX_REJECTED_BYTES = 100_000;
  private static final int MAX_TEXT_LENGTH = 2000;

  private final InputWriter writer;
  private final long rate;
  private final Bucket bucket;
  private final Counter written;
  private final Counter refused;

  public Forwarder(String source, BridgeContext context) {
    writer = context.writer();
    rate = context.maxRate();
    bucket =
        Bucket.builder()
            .withNanosecondPrecision()
            .addLimit(
                limit ->
                    limit.capacity(BURST_SECONDS * rate).refillGreedy(rate, Duration.ofSeconds(1)))
            .build();
    written =
        Counter.builder("prone.bridge.records")
            .description("Records written to the input topic")
            .tag("source", source)
            .register(context.registry());
    refused =
        Counter.builder("prone.bridge.refusals")
            .description("Requests or messages that were not taken")
            .tag("source", source)
            .register(context.registry());
  }

  /** Refuses while more than a second is owed. Those who pace themselves never owe that much. */
  public void admit() {
    writer.requireRoom();
    long owed = -bucket.getAvailableTokens();
    if (owed > rate) {
      long seconds = owed / rate + 1;
      throw new RefusedException(
          RefusedException.Kind.TOO_FAST,
          "Readings come faster than the limit of " + rate + " a second.",
          "Send these again in " + seconds + " s, or raise --max-rate.",
          seconds);
    }
  }

  /** Returns the nanoseconds until these readings are within the rate. */
  public long charge(int readings) {
    return readings == 0 ? 0 : bucket.consumeIgnoringRateLimits(readings);
  }

  /** Waits until they are, and returns whether it had to. */
  public boolean pace(int readings) {
    long nanos = charge(readings);
    try {
      TimeUnit.NANOSECONDS.sleep(nanos);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    return nanos > 0;
  }

  /** Returns once Kafka has the records. */
  public void write(List<ProducerRecord<String, byte[]>> records) {
    if (!records.isEmpty()) {
      writer.deliver(records.stream());
      count(records);
    }
  }

  public void count(List<ProducerRecord<String, byte[]>> sent) {
    written.increment(countOf(Topic.SNAPSHOTS, sent));
    refused.increment(countOf(Topic.REJECTED, sent));
  }

  private double countOf(Topic topic, List<ProducerRecord<String, byte[]>> records) {
    String name = writer.cluster().name(topic);
    return (double) records.stream().filter(record -> record.topic().equals(name)).count();
  }

  /** For what leaves no record. */
  public void countRefused(long messages) {
    refused.increment((double) messages);
  }

  /** Whatever went wrong with one message must not stop those behind it. */
  public static RejectedException cause(RuntimeException failure) {
    if (failure instanceof RefusedException refusal) {
      boolean large = refusal.kind() == RefusedException.Kind.TOO_LARGE;
      return new RejectedException(
          large ? Reason.TOO_LARGE : Reason.MALFORMED, refusal.why() + " " + refusal.cure());
    }
    return failure instanceof RejectedException why
        ? why
        : new RejectedException(
            Reason.MALFORMED,
            "The message could not be read (" + failure + "). Send it in another form.");
  }

  /** For a message that came by another way than Kafka. */
  public ProducerRecord<String, byte[]> rejection(
      String origin, @Nullable String stream, byte[] value, RejectedException why) {
    return rejection(new ConsumerRecord<>(origin, -1, -1, null, value), stream, why);
  }

  public ProducerRecord<String, byte[]> rejection(
      ConsumerRecord<?, byte[]> original, @Nullable String stream, RejectedException why) {
    byte[] value = original.value();
    ProducerRecord<String, byte[]> record =
        new ProducerRecord<>(
            writer.cluster().name(Topic.REJECTED),
            stream == null ? null : brief(stream),
            Arrays.copyOf(value, Math.min(value.length, MAX_REJECTED_BYTES)));
    BiConsumer<String, Object> header =
        (name, text) -> record.headers().add(name, brief(String.valueOf(text)).getBytes(UTF_8));
    header.accept("reason", why.reason().label());
    header.accept("message", String.valueOf(why.getMessage()));
    header.accept("topic", original.topic());
    header.accept("partition", original.partition());
    header.accept("offset", original.offset());
    if (value.length > MAX_REJECTED_BYTES) {
      header.accept("truncated-from", value.length);
    }
    return record;
  }

  private static String brief(String text) {
    return text.substring(0, Math.min(text.length(), MAX_TEXT_LENGTH));
  }
}
