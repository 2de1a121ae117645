package dev.prone.cli;

import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Partitioner;
import dev.prone.streams.client.Sender;
import picocli.CommandLine.Option;

/** The option of the commands that may begin a stream that another client will go on feeding. */
final class PartitionerOption {
  @Option(
      names = "--partitioner",
      paramLabel = "KIND",
      description =
          "Where a new stream goes: 'java' (default), or 'librdkafka' if kcat or confluent-kafka will feed it later.")
  private Partitioner partitioner = Partitioner.JAVA;

  Sender sender(Cluster cluster) {
    return new Sender(cluster, partitioner);
  }
}
