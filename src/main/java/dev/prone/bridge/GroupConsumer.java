package dev.prone.bridge;

import dev.prone.streams.client.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A member of a group that the instances of one bridge share. It commits nothing by itself. */
public final class GroupConsumer extends KafkaConsumer<byte[], byte[]> {
  /**
   * The shortest that brokers allow by default. It is how long a dead instance holds up the rest.
   */
  private static final int SESSION_MILLIS = 6000;

  /** Joins the group of this name, under the cluster's prefix. */
  public GroupConsumer(Cluster cluster, String group) {
    super(config(cluster, group), new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  private static Map<String, Object> config(Cluster cluster, String group) {
    Map<String, Object> config =
        cluster.over(
            Map.of(
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, SESSION_MILLIS,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500,
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100,
                ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000));
    config.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    config.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
    config.put(ConsumerConfig.GROUP_ID_CONFIG, cluster.prefix() + group);
    config.put(
        ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG,
        CooperativeStickyAssignor.class.getName());
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return config;
  }

  public static ConsumerRebalanceListener onAssigned(Consumer<Collection<TopicPartition>> action) {
    return new ConsumerRebalanceListener() {
      @Override
      public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        action.accept(partitions);
      }

      @Override
      public void onPartitionsRevoked(Collection<TopicPartition> partitions) {}
    };
  }

  public Optional<OffsetAndMetadata> lastCommit(TopicPartition partition) {
    return Optional.ofNullable(committed(Set.of(partition)).get(partition));
  }

  /** Of the first record since that time, or else of the next to come. */
  public long offsetAt(TopicPartition partition, Instant since) {
    long end = Objects.requireNonNull(endOffsets(List.of(partition)).get(partition));
    OffsetAndTimestamp found =
        offsetsForTimes(Map.of(partition, since.toEpochMilli())).get(partition);
    return found == null ? end : Math.min(end, found.offset());
  }

  /** Does not wait long for a broker that is gone. */
  @Override
  public void close() {
    // Leaving the group lets another instance take over at once, which an interrupt would prevent.
    Thread.interrupted();
    close(CloseOptions.timeout(Duration.ofSeconds(2)));
  }
}
