package dev.prone.bridge.prometheus;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.bridge.RefusedException;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Tail;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The series that have streams, with their latest statuses. They come from the status topic, so the
 * cap on their number holds across restarts and instances. Safe to share between threads.
 */
final class LearnedSeries implements Tail.Reader, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(8);

  /** A series that was let in holds its place this long without a status. */
  private static final Duration RESERVED = Duration.ofMinutes(10);

  /** A series, and its stream's status record. */
  record Known(PrometheusSeries series, byte[] status) {}

  private final Tail tail;
  private final int cap;
  private final Map<String, Known> known = new HashMap<>();
  private final Cache<String, Boolean> admitted =
      Caffeine.newBuilder().expireAfterWrite(RESERVED).build();

  LearnedSeries(Cluster cluster, int cap) {
    this.tail = new Tail(cluster, this);
    this.cap = cap;
  }

  /** Reads at least what was published this long ago. */
  void catchUp(Duration freshness) {
    if (!tail.catchUp(Topic.STATUS, new Tail.Demand(freshness, Long.MAX_VALUE, PATIENCE))) {
      throw RefusedException.unavailable(
          "This instance is still reading which series it has.", "Try again in a moment.");
    }
    admitted.cleanUp();
  }

  /** Whether the series has a stream, or may have one. */
  synchronized boolean admit(String stream) {
    if (known.containsKey(stream)) {
      return true;
    }
    boolean fits =
        admitted.getIfPresent(stream) != null || known.size() + admitted.estimatedSize() < cap;
    if (fits) {
      admitted.put(stream, true);
    }
    return fits;
  }

  synchronized List<Known> all() {
    return List.copyOf(known.values());
  }

  @Override
  public synchronized void read(ConsumerRecord<String, byte[]> status) {
    String stream = status.key();
    if (stream == null) {
      return;
    }
    admitted.invalidate(stream);
    Known before = known.remove(stream);
    if (status.value() != null) {
      (before != null ? Optional.of(before.series()) : PrometheusSeries.of(stream))
          .ifPresent(series -> known.put(stream, new Known(series, status.value())));
    }
  }

  @Override
  public synchronized void rewind() {
    known.clear();
  }

  @Override
  public void close() {
    tail.close();
  }
}
