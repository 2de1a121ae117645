package dev.prone.web;

import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Published;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;

/** Lends a few readers of the output topics, which bounds what requests can take from Kafka. */
final class Readers implements AutoCloseable {
  private static final int MOST = 3;
  private static final int PATIENCE_SECONDS = 15;

  private final Cluster cluster;
  private final Semaphore free = new Semaphore(MOST, true);
  private final Queue<Published> idle = new ConcurrentLinkedQueue<>();

  Readers(Cluster cluster) {
    this.cluster = cluster.impatient();
  }

  <T> T use(Function<Published, T> lookUp) {
    try {
      if (!free.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new Problem(
            503, "Too many requests are waiting for Kafka.", "Try again in a moment.");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    Published reader = idle.poll();
    try {
      reader = reader == null ? new Published(cluster) : reader;
      return lookUp.apply(reader);
    } finally {
      Optional.ofNullable(reader).ifPresent(idle::add);
      free.release();
    }
  }

  @Override
  public void close() {
    free.acquireUninterruptibly(MOST);
    idle.forEach(Published::close);
  }
}
