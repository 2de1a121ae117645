package dev.prone.streams;

import dev.prone.format.output.Json;
import dev.prone.streams.store.CachedStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names a stream whose checkpoint or model may be too large for a transaction. Each must go in one,
 * and on a slow or throttled connection it is aborted and made again. An outage looks the same from
 * here, so the stream is not set aside. Shared by all tasks, since an abort ends a task.
 */
final class LargeWrites {
  private static final Logger LOG = LoggerFactory.getLogger(LargeWrites.class);

  private final Map<List<String>, Long> replacing = new ConcurrentHashMap<>();

  /**
   * Two writes that replace the same one show that the first was never committed.
   *
   * @param replaced tells the one before from all others
   */
  void before(String what, CachedStream cached, long replaced) {
    long bytes = cached.weight();
    if (bytes >= SlowStepExecutor.LARGE_BYTES
        && Long.valueOf(replaced).equals(replacing.put(List.of(cached.stream(), what), replaced))) {
      LOG.warn(
          "The transaction with the last {} of the stream {}, which holds {} MB, was aborted. If"
              + " this repeats, Kafka does not take that much in time, and other streams are held"
              + " up: raise transaction.timeout.ms in --kafka-config, or use a smaller dictionary.",
          what,
          Json.quoted(cached.stream()),
          bytes >> 20);
    }
  }

  void forget(String stream) {
    replacing.keySet().removeIf(key -> key.get(0).equals(stream));
  }
}
