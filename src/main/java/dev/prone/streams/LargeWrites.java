package dev.prone.streams;

import dev.prone.format.output.Json;
import dev.prone.streams.store.CachedStream;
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

  private final Map<String, Long> checkpoints = new ConcurrentHashMap<>();
  private final Map<String, Long> models = new ConcurrentHashMap<>();

  void beforeCheckpoint(CachedStream cached, long generation) {
    note(checkpoints, cached, "checkpoint", generation);
  }

  void beforeModel(CachedStream cached) {
    note(models, cached, "model", cached.activity().modelAt());
  }

  /** Two writes that replace the same one show that the first was never committed. */
  private static void note(
      Map<String, Long> last, CachedStream cached, String what, long replaced) {
    long bytes = cached.weight();
    if (bytes >= SlowStepExecutor.LARGE_BYTES
        && Long.valueOf(replaced).equals(last.put(cached.stream(), replaced))) {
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
    checkpoints.remove(stream);
    models.remove(stream);
  }
}
