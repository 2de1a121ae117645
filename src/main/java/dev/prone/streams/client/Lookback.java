package dev.prone.streams.client;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** One search of a partition for the last records that match, backwards in growing windows. */
final class Lookback {
  static final long STRETCH_BYTES = 24 << 20;
  private static final long FIRST_WINDOW = 16;
  private static final int GROWTH = 4;

  /**
   * A window is sized by the records after it and read from its old end, so one that proves heavier
   * may overrun the stretch so many times to reach its newest records.
   */
  private static final int OVERRUN = 8;

  /** What reading a record costs beyond its value. */
  private static final long RECORD_BYTES = 100;

  private final Predicate<ConsumerRecord<String, byte[]>> wanted;
  private final int most;
  private final long stretchBytes;
  private final NavigableMap<Long, ConsumerRecord<String, byte[]>> found = new TreeMap<>();
  private long readBytes;
  private long foundBytes;
  private boolean complete = true;

  /** It gives up once it has read about so many bytes. */
  Lookback(Predicate<ConsumerRecord<String, byte[]>> wanted, int most, long stretchBytes) {
    this.wanted = wanted;
    this.most = most;
    this.stretchBytes = stretchBytes;
  }

  /** Oldest first. */
  List<ConsumerRecord<String, byte[]>> search(
      PartitionReader<String> log, TopicPartition partition, long start, long end) {
    long window = FIRST_WINDOW;
    for (long to = end; to > start && window > 0 && found.size() < most; ) {
      long from = Math.max(start, to - window);
      log.read(partition, from, to)
          .takeWhile(next -> readBytes / OVERRUN < stretchBytes)
          .forEach(this::take);
      to = from;
      complete = to == start;
      long bytesPerOffset = Math.max(RECORD_BYTES, readBytes / (end - to));
      window = Math.min(GROWTH * window, (stretchBytes - readBytes) / bytesPerOffset);
    }
    return List.copyOf(found.values());
  }

  /** Whether the search has reached the start. */
  boolean isComplete() {
    return complete;
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    readBytes += RECORD_BYTES + record.serializedValueSize();
    if (wanted.test(record)) {
      found.put(record.offset(), record);
      foundBytes += record.serializedValueSize();
      while (found.size() > most || foundBytes > stretchBytes) {
        foundBytes -= found.pollFirstEntry().getValue().serializedValueSize();
      }
    }
  }
}
