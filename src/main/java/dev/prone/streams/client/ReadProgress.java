package dev.prone.streams.client;

import dev.prone.streams.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Follows how far the learners of all instances have read. An input may pass through several
 * partitions on its way home, so the internal topics are followed too. Not thread-safe.
 */
public final class ReadProgress implements AutoCloseable {
  /** At most: to the partition of its name, its claim, the answer, and to its home. */
  private static final int HOPS = 4;

  private static final Duration LIST_EVERY = Duration.ofSeconds(5);
  private static final int PATIENCE_MILLIS = 2500;

  private final Cluster cluster;
  private final Admin admin;
  private final PartitionReader<String> log;
  private Map<TopicPartition, Long> awaited = Map.of();
  private Map<TopicPartition, Long> unreadBefore = Map.of();

  /** Ends up to which all was read and nothing was on its way. An idle service stays at these. */
  private @Nullable Map<TopicPartition, Long> allRead;

  private Map<TopicPartition, OffsetSpec> latest = Map.of();
  private long listedAt;
  private long begunAt;
  private int hops;
  private long readUpTo;

  public ReadProgress(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
    this.log = PartitionReader.of(cluster.impatient());
  }

  /** Looks again. Returns a time before which every input has reached its stream's home, or 0. */
  public long readUpTo() {
    if (awaited.isEmpty()) {
      begunAt = System.currentTimeMillis();
      hops = 0;
      Map<TopicPartition, Long> ends = ends();
      awaited = ends.equals(allRead) ? Map.of() : ends;
      readUpTo = ends.equals(allRead) ? begunAt : readUpTo;
    }
    while (!awaited.isEmpty() && isRead(awaited)) {
      Map<TopicPartition, Long> next = ends();
      allRead = next.equals(awaited) ? awaited : null;
      next.keySet().removeIf(each -> each.topic().equals(cluster.name(Topic.SNAPSHOTS)));
      boolean home = awaited.entrySet().containsAll(next.entrySet()) || hops++ == HOPS;
      awaited = home ? Map.of() : next;
      readUpTo = home ? begunAt : readUpTo;
    }
    return readUpTo;
  }

  private Map<TopicPartition, Long> ends() {
    if (latest.isEmpty() || System.nanoTime() - listedAt > LIST_EVERY.toNanos()) {
      latest =
          log.partitions(Topic.SNAPSHOTS, Topic.ROUTED, Topic.CLAIMS).stream()
              .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
      listedAt = System.nanoTime();
    }
    return Cluster.await(
            admin.listOffsets(latest, new ListOffsetsOptions().timeoutMs(PATIENCE_MILLIS)).all())
        .entrySet()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, end -> end.getValue().offset()));
  }

  private boolean isRead(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, OffsetAndMetadata> committed =
        Cluster.await(
            admin
                .listConsumerGroupOffsets(
                    cluster.group(),
                    new ListConsumerGroupOffsetsOptions().timeoutMs(PATIENCE_MILLIS))
                .partitionsToOffsetAndMetadata());
    Map<TopicPartition, Long> unread = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          OffsetAndMetadata next = committed.get(partition);
          long position = next == null ? 0 : next.offset();
          if (position < end) {
            unread.put(partition, position);
          }
        });
    boolean standsStill = unread.equals(unreadBefore);
    unreadBefore = unread;
    return unread.entrySet().stream()
        .allMatch(
            from ->
                standsStill
                    && holdsNoRecord(
                        from.getKey(), from.getValue(), ends.getOrDefault(from.getKey(), 0L)));
  }

  /** The learners commit nothing for a stretch that holds only aborted or deleted records. */
  private boolean holdsNoRecord(TopicPartition partition, long from, long to) {
    return log.end(partition) >= to && log.read(partition, from, to).findAny().isEmpty();
  }

  @Override
  public void close() {
    log.close();
  }
}
