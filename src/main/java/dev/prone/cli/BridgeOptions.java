package dev.prone.cli;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.http.HttpBridge;
import dev.prone.bridge.kafka.SchemaRegistry;
import dev.prone.bridge.kafka.TopicRelay;
import dev.prone.bridge.prometheus.PrometheusBridge;
import dev.prone.bridge.prometheus.SeriesSelector;
import dev.prone.cli.Converters.Size;
import dev.prone.forecast.shared.SettingChecks;
import dev.prone.format.Configuration;
import dev.prone.streams.Topic;
import dev.prone.support.BadInputException;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The ways in besides the input topic, and their bounds. */
final class BridgeOptions {
  private static final int HIGHEST_RATE = 100_000_000;

  @Option(
      names = "--max-rate",
      paramLabel = "N",
      description = "The most readings a second from each way in, such as HTTP (default: 10000).")
  private int maxRate = 10_000;

  @Option(
      names = "--max-upload",
      paramLabel = "SIZE",
      description = "The largest file that may be posted (default: 256m).")
  private Size maxUpload = new Size(256 << 20);

  @Mixin private MqttOptions mqtt;

  @Option(
      names = "--prometheus-select",
      paramLabel = "SELECTOR",
      description = "Series to take from remote write, as in PromQL; repeatable (default: all).")
  private List<String> selectors = new ArrayList<>();

  @Option(
      names = "--prometheus-max-series",
      paramLabel = "N",
      description = "How many such series may have streams (default: 1000).")
  private int maxSeries = 1000;

  @Option(
      names = "--input-topic",
      paramLabel = "NAME",
      split = ",",
      description = "A topic of your own to read as well, from its beginning.")
  private List<String> topics = new ArrayList<>();

  @Option(names = "--schema-registry", paramLabel = "URL", description = "Where its schemas are.")
  private @Nullable String schemas;

  /** So that a mistake shows before anything is started. */
  void check(String topicPrefix) {
    mqtt.check();
    selectors();
    SettingChecks.within("--max-rate", maxRate, 1, HIGHEST_RATE);
    if (maxSeries < 1) {
      throw new BadInputException("--prometheus-max-series is " + maxSeries + ". Give 1 or more.");
    }
    if (schemas() != null && topics.isEmpty()) {
      throw new BadInputException("--schema-registry serves --input-topic. Name that topic.");
    }
    topics.forEach(topic -> checkTopic(topic, topicPrefix));
  }

  private static void checkTopic(String topic, String prefix) {
    if (!topic.matches("[\\w.-]{1,249}")) {
      throw new BadInputException(
          "--input-topic '%s' is no topic's name. Use letters, digits, dots, dashes and underscores."
              .formatted(topic));
    }
    if (Arrays.stream(Topic.values()).anyMatch(own -> own.named(prefix).equals(topic))) {
      throw new BadInputException(
          "--input-topic %s is one of the service's own, and would feed it in a circle. Name another."
              .formatted(topic));
    }
  }

  /** Starts the bridges, and returns the one that the web server feeds. */
  HttpBridge start(
      Lifetime lifetime, InputWriter writer, Configuration configuration, MeterRegistry registry) {
    BridgeContext context = new BridgeContext(writer, configuration.records(), maxRate, registry);
    mqtt.start(lifetime, context);
    if (!topics.isEmpty()) {
      TopicRelay relay = new TopicRelay(topics, schemas(), context);
      lifetime.keep(BridgeThread.start(TopicRelay.SOURCE, context, relay));
    }
    PrometheusBridge prometheus = new PrometheusBridge(writer.cluster(), selectors(), maxSeries);
    return new HttpBridge(context, maxUpload.bytes(), lifetime.keep(prometheus));
  }

  private List<SeriesSelector> selectors() {
    return selectors.stream().map(SeriesSelector::new).toList();
  }

  private @Nullable SchemaRegistry schemas() {
    return schemas == null ? null : new SchemaRegistry(schemas);
  }
}
