package dev.prone.bridge;

import dev.prone.streams.client.Cluster;
import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a bridge running: after any failure it says why, backs off and begins again. */
public final class BridgeThread implements AutoCloseable {
  public static final Duration LONGEST_WAIT = Duration.ofSeconds(4);

  private static final Logger LOG = LoggerFactory.getLogger(BridgeThread.class);
  private static final long CLOSE_MILLIS = 3000;

  /** Connects, and works for as long as {@link #running} says. */
  public interface Work {
    void run(BridgeThread thread);
  }

  private final String name;
  private final Cluster cluster;
  private final Thread thread;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Backoff backoff = new Backoff(LONGEST_WAIT);
  private volatile boolean well;
  private String said = "";

  /** Starts at once. */
  public BridgeThread(String name, Cluster cluster, Work work) {
    this.name = name;
    this.cluster = cluster;
    thread = new Thread(() -> repeat(work), "prone-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  /** For work that has a gauge, and begins when the service has made its topics. */
  public static BridgeThread start(String source, BridgeContext context, Work work) {
    Work withTopics =
        thread -> {
          if (context.writer().hasTopics()) {
            work.run(thread);
          } else {
            thread.pause();
          }
        };
    BridgeThread started = new BridgeThread(source, context.cluster(), withTopics);
    Gauge.builder("prone.bridge.up", () -> started.well ? 1 : 0)
        .description("1 while a bridge works, or stands by for another instance")
        .tag("source", source)
        .register(context.registry());
    return started;
  }

  private void repeat(Work work) {
    while (running()) {
      try {
        work.run(this);
      } catch (RuntimeException failure) {
        LOG.debug("{} failed", name, failure);
        backOff(
            failure instanceof RefusedException
                ? String.valueOf(failure.getMessage())
                : failure.toString());
      }
    }
  }

  public boolean running() {
    return closing.getCount() > 0;
  }

  /** Tries until the step is no longer refused for an outage, or it is time to stop. */
  public void retry(Runnable step) {
    while (true) {
      try {
        step.run();
        return;
      } catch (RefusedException refusal) {
        if (refusal.kind() != RefusedException.Kind.UNAVAILABLE
            || !backOff(String.valueOf(refusal.getMessage()))) {
          throw refusal;
        }
      }
    }
  }

  /** Tells of a problem, and waits before another try. Returns false once it is time to stop. */
  public boolean backOff(String problem) {
    troubled(problem);
    return pause();
  }

  private boolean pause() {
    try {
      return !closing.await(
          backoff.failed(Instant.now(), Duration.ZERO).toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return false;
    }
  }

  /** Tells what the bridge is doing, unless that is what it told last. */
  public void working(String news) {
    well = true;
    backoff.succeeded(Instant.MIN);
    if (!news.equals(said)) {
      LOG.info("{}: {}", name, news);
    }
    said = news;
  }

  public void troubled(String problem) {
    well = false;
    if (!problem.equals(said) && running()) {
      LOG.warn("{}: {} It keeps trying.", name, cluster.withoutSecrets(problem));
    }
    said = problem;
  }

  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join(CLOSE_MILLIS);
      thread.interrupt();
      thread.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
