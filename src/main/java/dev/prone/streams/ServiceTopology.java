package dev.prone.streams;

import dev.prone.support.Internal;
import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.state.Stores;

/**
 * The service's processors, all around one store.
 *
 * <pre>
 * snapshots ↘
 *    routed → router → learners → outputs, routed and claims
 *    claims ↗
 * </pre>
 */
@Internal
public final class ServiceTopology {
  static final String LEARNERS = "learners";
  static final String OUTPUTS = "outputs";

  /** The sink for what is {@link Routed}. */
  static final String ROUTED = "to-routed";

  private static final String ROUTER = "router";

  private ServiceTopology() {}

  public static Topology of(Learners learners, String prefix, Pace pace, InputProgress progress) {
    Map<Topic, String> names = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.values()) {
      names.put(topic, topic.named(prefix));
    }
    TopicNameExtractor<Object, Output> destination =
        (key, output, context) -> names.get(output.topic());
    Serializer<Output> values = (topic, output) -> output.value();
    @SuppressWarnings("removal") // Kafka 4.4 has deprecated the one method that must be written.
    StreamPartitioner<String, Output> addressed =
        (topic, stream, routed, partitions) -> Routed.partition(routed);
    // Kafka Streams takes the earliest record first, and would stop at one with no timestamp.
    TimestampExtractor stamped = (record, latest) -> Math.max(0, record.timestamp());
    TimestampExtractor firstSent = (record, latest) -> Routed.time(record);
    TimestampExtractor urgent = (record, latest) -> 0;
    ThreadLocal<CommitBudget> budgets =
        ThreadLocal.withInitial(() -> new CommitBudget(pace.round()));
    AutoOffsetReset start = AutoOffsetReset.earliest();
    StringDeserializer text = new StringDeserializer();
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    // A rejected record keeps its key, which may not be text.
    Serializer<Object> keys =
        (topic, key) ->
            key instanceof String name ? name.getBytes(StandardCharsets.UTF_8) : (byte[]) key;
    Topology topology =
        new Topology()
            .addSource(start, "snapshots", stamped, bytes, bytes, Topic.SNAPSHOTS.named(prefix))
            .addSource(start, "routed", firstSent, bytes, bytes, Topic.ROUTED.named(prefix))
            .addSource(start, "claims", urgent, bytes, bytes, Topic.CLAIMS.named(prefix))
            .addProcessor(
                ROUTER,
                () -> new Router(learners, prefix, progress),
                "snapshots",
                "routed",
                "claims")
            .addProcessor(
                LEARNERS,
                () -> new LearnerProcessor(learners, pace, budgets::get, progress),
                ROUTER)
            .addStateStore(learners.store(), ROUTER, LEARNERS)
            .addSink(OUTPUTS, destination, keys, values, ROUTER, LEARNERS)
            .addSink(
                ROUTED, destination, new StringSerializer(), values, addressed, ROUTER, LEARNERS);
    if (learners.configuration().hasSuppliers()) {
      // Last, so that the tasks of the others keep their numbers.
      topology.addGlobalStore(
          Stores.keyValueStoreBuilder(
                  Stores.persistentKeyValueStore(ControlTable.STORE),
                  Serdes.String(),
                  Serdes.String())
              .withLoggingDisabled(),
          "controls",
          stamped,
          text,
          text,
          Topic.CONTROLS.named(prefix),
          "control-table",
          ControlTable.Updater::new);
    }
    return topology;
  }
}
