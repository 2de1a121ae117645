package dev.prone.streams.service;

import dev.prone.streams.InputProgress;
import dev.prone.streams.InputProgress.Gap;
import dev.prone.streams.InputProgress.Rewind;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** The consumer of Kafka Streams. It tells the tasks what they need to keep their positions. */
final class InputConsumer extends KafkaConsumer<byte[], byte[]> {
  private final InputProgress progress;

  InputConsumer(Map<String, Object> config, InputProgress progress) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.progress = progress;
  }

  /** Kafka Streams asks when it starts a task, whose store may be of a release that kept none. */
  @Override
  public Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> committed = super.committed(partitions);
    committed.forEach((partition, next) -> progress.noteCommitted(partition, offset(next)));
    return committed;
  }

  /** A transaction's marker follows its last record, and must not pass for a lost one. */
  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    ConsumerRecords<byte[], byte[]> polled = super.poll(timeout);
    for (TopicPartition partition : polled.partitions()) {
      List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
      long last = records.get(records.size() - 1).offset();
      long next = Math.max(last + 1, offset(polled.nextOffsets().get(partition)));
      progress.note(partition, new Gap(last + 1, next));
    }
    return polled;
  }

  /** Kafka Streams calls this when it has no position, or one that the log no longer holds. */
  @Override
  public void seekToBeginning(Collection<TopicPartition> partitions) {
    Map<TopicPartition, OffsetAndMetadata> committed = committed(Set.copyOf(partitions));
    Map<TopicPartition, Long> ends = endOffsets(partitions);
    beginningOffsets(partitions)
        .forEach(
            (partition, start) -> {
              long end = ends.getOrDefault(partition, start);
              progress.note(partition, new Rewind(offset(committed.get(partition)), start, end));
            });
    super.seekToBeginning(partitions);
  }

  private static long offset(@Nullable OffsetAndMetadata next) {
    return next == null ? 0 : next.offset();
  }
}
