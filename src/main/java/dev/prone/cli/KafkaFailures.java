package dev.prone.cli;

import dev.prone.streams.client.Cluster;
import dev.prone.support.BadInputException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Says what a Kafka client's failure means to the user, in one line. */
final class KafkaFailures {
  private KafkaFailures() {}

  static RuntimeException explained(Throwable failure, Cluster cluster) {
    if (failure instanceof Error) {
      return new IllegalStateException(
          "The service stops after %s. Its inputs wait in Kafka, and nothing is lost.%s"
              .formatted(
                  failure,
                  failure instanceof OutOfMemoryError
                      ? " Raise the heap with JAVA_OPTS=-Xmx..., or lower --memory."
                      : ""),
          failure);
    }
    Throwable cause = failure;
    for (Throwable deeper = failure; deeper != null; deeper = deeper.getCause()) {
      cause = deeper;
      String detail = cluster.withoutSecrets(String.valueOf(cause.getMessage()));
      if (cause instanceof TimeoutException) {
        return new IllegalStateException(
            "Kafka at "
                + cluster
                + " does not answer. Start 'prone serve', or check --bootstrap-server and --kafka-config.");
      } else if (cause instanceof AuthenticationException
          || cause instanceof AuthorizationException) {
        return new IllegalStateException(
            "Kafka at " + cluster + " refuses this client: " + detail + " (see --kafka-config)");
      } else if (cause instanceof PolicyViolationException
          || cause instanceof KafkaStorageException) {
        return new IllegalStateException(detail);
      } else if (cause instanceof ConfigException || cause instanceof IllegalArgumentException) {
        return new BadInputException(
            "The Kafka client cannot be set up: "
                + detail
                + " (see --bootstrap-server and --kafka-config)");
      }
    }
    return new IllegalStateException(
        "Kafka at " + cluster + " cannot be used: " + cluster.withoutSecrets(cause.toString()));
  }
}
