package dev.prone.cli;

import dev.prone.streams.client.Cluster;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.time.Duration;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** A command that works on the topics of a service. */
@Command(defaultValueProvider = Environment.class)
abstract class ClusterCommand extends Subcommand {
  /** How long to wait for the learner to carry out a request. */
  static final Duration PATIENCE = Duration.ofSeconds(15);

  static final String NOT_YET =
      "Sent. The learner has not got to it yet: it is behind, or not running.";

  @Mixin private ClientOptions client;

  abstract void run(Cluster cluster) throws IOException;

  @Override
  void run() throws IOException {
    Cluster cluster = client.cluster();
    try {
      run(cluster);
    } catch (KafkaException failure) {
      throw KafkaFailures.explained(failure, cluster);
    }
  }

  static BadInputException unknown(String stream) {
    return new BadInputException(
        "There is no stream '%s'. 'prone inspect' lists the streams, and the dashboard's Rejected page the inputs that were refused."
            .formatted(stream));
  }
}
