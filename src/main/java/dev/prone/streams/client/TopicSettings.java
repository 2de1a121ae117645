package dev.prone.streams.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.support.BadInputException;
import dev.prone.support.Resources;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;

/**
 * How each topic should be made: what {@code topics/topics.json} says, and what the user's client
 * properties put in its place. {@code topic.segment.ms} is for all topics, and {@code
 * topic.status.segment.ms} for one. An empty value leaves a setting to the cluster.
 */
final class TopicSettings {
  static final String PREFIX = "topic.";
  static final String REPLICAS = "replication.factor";

  /** As a replication factor, Kafka's word for the cluster's default. */
  static final short CLUSTERS_CHOICE = -1;

  private static final JsonNode DEFINITIONS =
      Json.tree(
          Resources.text(Topics.class, "/dev/prone/topics/topics.json")
              .getBytes(StandardCharsets.UTF_8));

  /** By the name that follows the prefix. */
  private final Map<String, String> settings = new TreeMap<>();

  TopicSettings(Map<String, String> properties) {
    properties.keySet().stream()
        .filter(TopicSettings::isOne)
        .sorted()
        .forEach(key -> note(key, Objects.requireNonNull(properties.get(key))));
  }

  /** Whether a client property is about topics, and so not for a client. */
  static boolean isOne(String key) {
    return key.startsWith(PREFIX) || key.equals(REPLICAS);
  }

  private void note(String key, String value) {
    if (key.endsWith(REPLICAS) && !value.matches("|-1|[1-9][0-9]{0,3}")) {
      throw new BadInputException(
          "The Kafka property %s is '%s'. Give a number of copies, or -1 for the cluster's default."
              .formatted(key, value));
    }
    settings.put(key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key, value);
  }

  /** A variable of the environment can spell a dash only as a dot. */
  private static boolean isFor(Topic topic, String setting) {
    return setting.replace('-', '.').startsWith(topic.named("").replace('-', '.') + ".");
  }

  private static JsonNode definition(Topic topic) {
    return DEFINITIONS.required(topic.named(""));
  }

  static String about(Topic topic) {
    return definition(topic).required("about").asText();
  }

  static int partitions(Topic topic, int ofInput) {
    return definition(topic).required("partitions").asText().equals("one") ? 1 : ofInput;
  }

  /** The user has no say in it: any other would lose records or what was learned. */
  static String cleanupPolicy(Topic topic) {
    return definition(topic)
        .required("config")
        .path(TopicConfig.CLEANUP_POLICY_CONFIG)
        .asText(TopicConfig.CLEANUP_POLICY_DELETE);
  }

  private Map<String, String> given(Topic topic) {
    Map<String, String> given = new TreeMap<>();
    settings.forEach(
        (setting, value) -> {
          if (isFor(topic, setting)) {
            given.put(setting.substring(topic.named("").length() + 1), value);
          } else if (Stream.of(Topic.values()).noneMatch(other -> isFor(other, setting))) {
            given.putIfAbsent(setting, value);
          }
        });
    return given;
  }

  /** Whether the user has set it, or has left it to the cluster. */
  boolean isGiven(Topic topic, String setting) {
    return given(topic).containsKey(setting);
  }

  /**
   * What the topic must not be made without: the user's settings and copies, and its cleanup
   * policy.
   */
  Map<String, String> required(Topic topic) {
    Map<String, String> required = given(topic);
    required.values().removeIf(String::isEmpty);

    required.put(TopicConfig.CLEANUP_POLICY_CONFIG, cleanupPolicy(topic));
    return required;
  }

  /** What it is better with, if the cluster allows. */
  static Map<String, String> preferred(Topic topic) {
    Map<String, String> preferred = new TreeMap<>();
    definition(topic)
        .required("config")
        .forEachEntry((key, value) -> preferred.put(key, value.asText()));

    preferred.remove(TopicConfig.CLEANUP_POLICY_CONFIG);
    return preferred;
  }
}
