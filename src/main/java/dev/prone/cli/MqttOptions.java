package dev.prone.cli;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.mqtt.MqttBroker;
import dev.prone.bridge.mqtt.MqttPublisher;
import dev.prone.bridge.mqtt.MqttReader;
import dev.prone.bridge.mqtt.MqttTopics;
import dev.prone.support.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The MQTT broker that readings come from, and that forecasts go back to. */
final class MqttOptions {
  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "An MQTT broker: mqtt://host:1883, or mqtts://user@host:8883.")
  private @Nullable String url;

  @Option(
      names = "--mqtt-topic",
      paramLabel = "FILTER",
      split = ",",
      description = "The topics to read, such as 'sensors/#'.")
  private List<String> filters = new ArrayList<>();

  @Option(
      names = "--mqtt-publish",
      paramLabel = "PREFIX",
      description = "Publish to PREFIX/forecasts/STREAM and PREFIX/alerts/STREAM.")
  private @Nullable String prefix;

  @Option(names = "--mqtt-password", paramLabel = "SECRET", description = "The user's password.")
  private @Nullable String password;

  @Option(names = "--mqtt-ca", paramLabel = "FILE", description = "Certificates to trust, in PEM.")
  private @Nullable Path authorities;

  @Option(
      names = "--mqtt-version",
      paramLabel = "VERSION",
      description = "5 or 3.1.1 (default: 5 if the broker speaks it).")
  private @Nullable String version;

  @Option(
      names = "--mqtt-client-id",
      paramLabel = "ID",
      description = "The session's name (default: one that all instances share).")
  private @Nullable String clientId;

  /** So that a mistake shows before anything is started. */
  void check() {
    if (url == null) {
      if (!filters.isEmpty() || prefix != null) {
        throw new BadInputException(
            "--mqtt-topic and --mqtt-publish need a broker. Give --mqtt URL.");
      }
      return;
    }
    broker(url);
    topics();
    if (filters.isEmpty() && prefix == null) {
      throw new BadInputException(
          "--mqtt has nothing to do. Give --mqtt-topic, such as 'sensors/#', or --mqtt-publish.");
    }
    if (clientId != null && !clientId.matches("[!-~]{1,128}")) {
      throw new BadInputException(
          "--mqtt-client-id needs 1 to 128 ASCII characters, with no space.");
    }
  }

  void start(Lifetime lifetime, BridgeContext context) {
    if (url == null) {
      return;
    }
    MqttBroker broker = broker(url);
    if (prefix != null) {
      MqttPublisher publisher = new MqttPublisher(broker, topics(), context);
      lifetime.keep(BridgeThread.start(MqttPublisher.SOURCE, context, publisher));
    }
    if (!filters.isEmpty()) {
      MqttReader reader = new MqttReader(broker, topics(), clientId, context);
      lifetime.keep(BridgeThread.start(MqttReader.SOURCE, context, reader));
    }
  }

  private MqttTopics topics() {
    return new MqttTopics(filters, prefix);
  }

  private MqttBroker broker(String address) {
    MqttBroker.Version chosen =
        switch (Objects.requireNonNullElse(version, "")) {
          case "" -> MqttBroker.Version.ANY;
          case "5", "5.0" -> MqttBroker.Version.V5;
          case "3.1.1" -> MqttBroker.Version.V3_1_1;
          default ->
              throw new BadInputException("--mqtt-version is '" + version + "'. Give 5 or 3.1.1.");
        };
    return new MqttBroker(address, password, authorities, chosen);
  }
}
