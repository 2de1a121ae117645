package dev.prone.cli;

import dev.prone.format.config.ConfigurationText;
import dev.prone.streams.client.Cluster;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that talks to Kafka. */
final class ClientOptions {
  static final String LOCAL = "127.0.0.1:9092";

  private static final String FROM_ENVIRONMENT = "PRONE_CLIENT_";
  private static final String SERVERS = "bootstrap.servers";

  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster (default: the one that serve starts, at 127.0.0.1:9092).")
  private @Nullable String address;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as TLS and SASL, and topic.* for new topics.")
  private @Nullable Path file;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "What the topics' names begin with (default: " + Cluster.DEFAULT_PREFIX + ").")
  private String prefix = Cluster.DEFAULT_PREFIX;

  /** The cluster that the user named, or the one that serve starts by default. */
  Cluster cluster() {
    return named().orElseGet(() -> at(LOCAL));
  }

  Optional<Cluster> named() {
    return Optional.ofNullable(address != null ? address : properties().get(SERVERS)).map(this::at);
  }

  Cluster at(String servers) {
    return new Cluster(servers, prefix, properties());
  }

  private Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    if (file != null) {
      Properties read = read(file);
      read.stringPropertyNames()
          .forEach(name -> properties.put(name, read.getProperty(name).strip()));
    }
    System.getenv()
        .forEach(
            (name, value) -> {
              if (name.startsWith(FROM_ENVIRONMENT)) {
                properties.put(
                    name.substring(FROM_ENVIRONMENT.length())
                        .replace('_', '.')
                        .toLowerCase(Locale.ROOT),
                    value);
              }
            });
    return properties;
  }

  private static Properties read(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(ConfigurationText.read(file)));
    } catch (BadInputException explained) {
      throw explained;
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "Cannot read " + file + " (" + e + "). Give --kafka-config a file of key=value lines.",
          e);
    }
    return properties;
  }
}
