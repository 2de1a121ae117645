package dev.prone.streams.service;

import dev.prone.streams.InputProgress;
import dev.prone.support.Internal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.processor.internals.DefaultKafkaClientSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hides from Kafka Streams the partitions for which the internal topics have no room. It would
 * otherwise stop all work on seeing them. This stands around Streams' own assignor, which does all
 * the rest.
 */
@Internal
public final class PartitionCap implements ConsumerPartitionAssignor, Configurable {
  private static final String STRATEGY = ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG;
  private static final String OWN_STRATEGY = "prone.capped.strategy";
  private static final String CAP = "prone.capped.partitions";

  private @Nullable ConsumerPartitionAssignor assignor;
  private int cap;

  /** The usual clients, whose group works on only the first partitions of each topic. */
  static KafkaClientSupplier clients(int partitions, InputProgress progress) {
    return new DefaultKafkaClientSupplier() {
      @Override
      public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        Map<String, Object> capped = new HashMap<>(config);
        Object own = capped.replace(STRATEGY, PartitionCap.class.getName());
        if (own != null) {
          capped.put(OWN_STRATEGY, own);
          capped.put(CAP, partitions);
        }
        return new InputConsumer(capped, progress);
      }
    };
  }

  @Override
  public void configure(Map<String, ?> config) {
    Map<String, Object> own = new HashMap<>(config);
    String strategy = String.valueOf(own.remove(OWN_STRATEGY));
    cap = (Integer) Objects.requireNonNull(own.remove(CAP));
    assignor = ConsumerPartitionAssignor.getAssignorInstances(List.of(strategy), own).get(0);
  }

  private ConsumerPartitionAssignor assignor() {
    return Objects.requireNonNull(assignor);
  }

  @Override
  public GroupAssignment assign(Cluster metadata, GroupSubscription subscriptions) {
    List<PartitionInfo> shown =
        metadata.topics().stream()
            .flatMap(topic -> metadata.partitionsForTopic(topic).stream())
            .filter(partition -> partition.partition() < cap)
            .toList();
    Cluster capped =
        new Cluster(
            metadata.clusterResource().clusterId(),
            metadata.nodes(),
            shown,
            metadata.unauthorizedTopics(),
            metadata.invalidTopics(),
            metadata.internalTopics(),
            metadata.controller());
    return assignor().assign(capped, subscriptions);
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return assignor().subscriptionUserData(topics);
  }

  @Override
  public void onAssignment(Assignment assignment, ConsumerGroupMetadata metadata) {
    assignor().onAssignment(assignment, metadata);
  }

  @Override
  public List<RebalanceProtocol> supportedProtocols() {
    return assignor().supportedProtocols();
  }

  @Override
  public short version() {
    return assignor().version();
  }

  @Override
  public String name() {
    return assignor().name();
  }
}
