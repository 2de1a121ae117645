package dev.prone.streams.client;

import dev.prone.streams.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Reads committed records, either a stretch of one partition or whatever comes. Not thread-safe.
 */
public final class PartitionReader<K> implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);
  private static final long PATIENCE_NANOS = Duration.ofSeconds(30).toNanos();

  private final Cluster cluster;
  private final KafkaConsumer<K, byte[]> consumer;

  PartitionReader(Cluster cluster, Deserializer<K> keys) {
    this.cluster = cluster;
    this.consumer = cluster.consumer(keys);
  }

  public static PartitionReader<String> of(Cluster cluster) {
    return new PartitionReader<>(cluster, new StringDeserializer());
  }

  /** In order; none of a topic that does not exist. */
  List<TopicPartition> partitions(Topic... topics) {
    return Stream.of(topics)
        .flatMap(topic -> consumer.partitionsFor(cluster.name(topic)).stream())
        .map(each -> new TopicPartition(each.topic(), each.partition()))
        .sorted(Comparator.comparingInt(TopicPartition::partition))
        .toList();
  }

  long start(TopicPartition partition) {
    return Objects.requireNonNull(consumer.beginningOffsets(List.of(partition)).get(partition));
  }

  long end(TopicPartition partition) {
    return Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
  }

  /** The first offset stamped at or after a time, or the end. */
  long at(TopicPartition partition, long millis) {
    OffsetAndTimestamp found = consumer.offsetsForTimes(Map.of(partition, millis)).get(partition);
    return found == null ? end(partition) : found.offset();
  }

  Stream<ConsumerRecord<K, byte[]>> read(TopicPartition partition) {
    return read(partition, start(partition), end(partition));
  }

  /** It fetches only as much as is taken, and is void once another is asked for. */
  Stream<ConsumerRecord<K, byte[]>> read(TopicPartition partition, long from, long to) {
    if (from >= to) {
      return Stream.empty();
    }
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    return Stream.iterate(from, position -> position < to, before -> consumer.position(partition))
        .flatMap(position -> pollPast(partition, position).stream())
        .filter(record -> record.offset() < to);
  }

  private List<ConsumerRecord<K, byte[]>> pollPast(TopicPartition partition, long position) {
    for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
      List<ConsumerRecord<K, byte[]>> records = consumer.poll(POLL).records(partition);
      if (consumer.position(partition) != position) {
        return records;
      }
    }
    throw new TimeoutException("Kafka stopped answering while " + partition + " was read.");
  }

  /** Has {@link #poll} give what these topics get from now on. It closes itself if that fails. */
  public PartitionReader<K> following(Topic... topics) {
    try {
      List<TopicPartition> partitions = partitions(topics);
      consumer.assign(partitions);
      consumer.endOffsets(partitions).forEach(consumer::seek);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public Iterable<ConsumerRecord<K, byte[]>> poll(Duration wait) {
    return consumer.poll(wait);
  }

  /**
   * Follows these partitions and no others, each from where it was left.
   *
   * @param mostBehind offsets further than this from a partition's end are skipped
   * @param rewind is run if it begins again at the start, as it does once the topic is another
   * @return their ends
   */
  Map<TopicPartition, Long> follow(
      Collection<TopicPartition> partitions, long mostBehind, boolean afresh, Runnable rewind) {
    consumer.assign(List.copyOf(partitions));
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    if (afresh
        || ends.isEmpty()
        || ends.entrySet().stream()
            .anyMatch(end -> consumer.position(end.getKey()) > end.getValue())) {
      rewind.run();
      consumer.seekToBeginning(partitions);
    }
    ends.forEach(
        (partition, end) -> {
          if (end - consumer.position(partition) > mostBehind) {
            consumer.seek(partition, end - mostBehind);
          }
        });
    return ends;
  }

  /** Reads what it follows up to these ends. Returns false if the deadline comes first. */
  boolean readTo(
      Map<TopicPartition, Long> ends, long deadline, Consumer<ConsumerRecord<K, byte[]>> reader) {
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      consumer.poll(POLL).forEach(reader);
    }
    return true;
  }

  void readToEnd(Consumer<ConsumerRecord<K, byte[]>> reader) {
    readTo(consumer.endOffsets(consumer.assignment()), System.nanoTime() + PATIENCE_NANOS, reader);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
