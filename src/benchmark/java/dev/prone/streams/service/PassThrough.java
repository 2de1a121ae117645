package dev.prone.streams.service;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/** The reference: copies the input topic to the forecasts', under the service's own settings. */
public final class PassThrough {
  private PassThrough() {}

  /** Takes the broker's address, the topics' prefix, and the size to pad values to, or 0. */
  public static void main(String[] args) {
    Cluster cluster = new Cluster(args[0], args[1], Map.of());
    int padded = Integer.parseInt(args[2]);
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
                (String topic, byte[] value) -> padded == 0 ? value : Arrays.copyOf(value, padded),
                "in");
    new KafkaStreams(topology, new StreamsConfig(StreamsSettings.of(cluster, Path.of("state"))))
        .start();
  }
}
