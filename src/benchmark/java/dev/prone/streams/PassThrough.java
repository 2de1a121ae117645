package dev.prone.streams;

import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/** The reference: copies the input topic to the forecasts', under the service's own settings. */
public final class PassThrough {
  private PassThrough() {}

  /** Takes the broker's address and the topics' prefix. */
  public static void main(String[] args) {
    Cluster cluster = new Cluster(args[0], args[1], Map.of());
    Topology topology =
        new Topology()
            .addSource(
                "in",
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                cluster.name(Topic.SNAPSHOTS))
            .addSink(
                "out",
                cluster.name(Topic.FORECASTS),
                new ByteArraySerializer(),
                new ByteArraySerializer(),
                "in");
    new KafkaStreams(topology, new StreamsConfig(StreamsSettings.of(cluster, Path.of("state"))))
        .start();
  }
}
