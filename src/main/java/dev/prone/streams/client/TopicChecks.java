package dev.prone.streams.client;

import dev.prone.streams.Topic;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Finds what is wrong with the topics as they are, and words each finding with its cure. */
public final class TopicChecks {
  private static final int LEAST_RECORD_LIMIT = 1_000_000;
  private static final String MORE_COPIES = "kafka-reassign-partitions.sh";

  private final Cluster cluster;
  private final Admin admin;
  private final Map<Topic, TopicDescription> found;

  TopicChecks(Cluster cluster, Admin admin, Map<Topic, TopicDescription> found) {
    this.cluster = cluster;
    this.admin = admin;
    this.found = found;
  }

  /** What is missing, or set so that something would be lost. */
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      if (found.containsKey(topic)) {
        config(topic).ifPresent(actual -> checkSettings(topic, actual, problems));
      } else {
        problems.add(cluster.name(topic) + " is missing. Run 'prone topics' to create it.");
      }
    }
    int input = Topics.count(found, Topic.SNAPSHOTS, 0);
    int changelog = Topics.count(found, Topic.CHANGELOG, input);
    if (changelog < input || Topics.count(found, Topic.ROUTED, input) < input) {
      problems.add(unread());
    } else if (input > 0 && changelog > input) {
      problems.add(
          "%s has more partitions than %s. Grow that to %d as well."
              .formatted(cluster.name(Topic.CHANGELOG), cluster.name(Topic.SNAPSHOTS), changelog));
    }
    return problems;
  }

  /** What to do about an input that has more partitions than the internal topics. */
  public String unread() {
    int input = Topics.count(found, Topic.SNAPSHOTS, 0);
    String fewer =
        Topics.GROWING.stream()
            .filter(topic -> Topics.count(found, topic, input) < input)
            .map(topic -> cluster.name(topic) + " has only " + Topics.count(found, topic, 0))
            .collect(Collectors.joining(" and "));
    return ("%s has %d partitions, but %s, so records wait unread. Have an administrator run"
            + " 'prone topics', or grow each to %d, which needs the right Alter. A running service"
            + " then takes them on by itself.")
        .formatted(cluster.name(Topic.SNAPSHOTS), input, fewer, input);
  }

  private void checkSettings(Topic topic, Config actual, List<String> problems) {
    String name = cluster.name(topic);
    String wanted = TopicSettings.cleanupPolicy(topic);
    ConfigEntry policy = actual.get(TopicConfig.CLEANUP_POLICY_CONFIG);
    if (policy != null && !wanted.equals(policy.value())) {
      problems.add(name + " has cleanup.policy=" + policy.value() + ". Set it to " + wanted + ".");
    }
    ConfigEntry limit = actual.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
    if (limit != null
        && topic != Topic.SNAPSHOTS
        && Long.parseLong(limit.value()) < LEAST_RECORD_LIMIT) {
      problems.add(
          "%s has max.message.bytes=%s. Raise it to at least %d."
              .formatted(name, limit.value(), LEAST_RECORD_LIMIT));
    }
  }

  /** What works, but is less safe than it could be or not as the user asked. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (found.containsKey(Topic.CHANGELOG) && copies(Topic.CHANGELOG) == 1) {
      warnings.add(
          ("%s has a single copy, so losing one disk loses what was learned. Give it copies on"
                  + " other brokers, with %s.")
              .formatted(cluster.name(Topic.CHANGELOG), MORE_COPIES));
    }
    List<String> fewer = new ArrayList<>();
    List<String> differing = new ArrayList<>();
    TopicSettings settings = cluster.topicSettings();
    for (Topic topic : found.keySet()) {
      Map<String, String> asked = settings.required(topic);
      String replicas = asked.remove(TopicSettings.REPLICAS);
      if (replicas != null && Integer.parseInt(replicas) > copies(topic)) {
        fewer.add(cluster.name(topic));
      }
      asked.remove(TopicConfig.CLEANUP_POLICY_CONFIG);
      if (!asked.isEmpty()) {
        config(topic).ifPresent(actual -> differing.addAll(differences(topic, asked, actual)));
      }
    }
    if (!fewer.isEmpty()) {
      warnings.add(
          "%s holds only for new topics, and these have fewer copies: %s. Add more with %s."
              .formatted(TopicSettings.REPLICAS, String.join(", ", fewer), MORE_COPIES));
    }
    if (!differing.isEmpty()) {
      warnings.add(
          "%s* settings hold only for new topics, and these differ: %s. Change them with %s."
              .formatted(TopicSettings.PREFIX, String.join(", ", differing), "kafka-configs.sh"));
    }
    return warnings;
  }

  private List<String> differences(Topic topic, Map<String, String> asked, Config actual) {
    return actual.entries().stream()
        .filter(entry -> asked.containsKey(entry.name()))
        .filter(entry -> !Objects.equals(entry.value(), asked.get(entry.name())))
        .map(entry -> cluster.name(topic) + " has " + entry.name() + "=" + entry.value())
        .toList();
  }

  private int copies(Topic topic) {
    return Objects.requireNonNull(found.get(topic)).partitions().stream()
        .mapToInt(partition -> partition.replicas().size())
        .min()
        .orElse(0);
  }

  /** Empty if it is hidden from this user. */
  private Optional<Config> config(Topic topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
    try {
      return Optional.ofNullable(
          Cluster.await(admin.describeConfigs(List.of(resource)).all()).get(resource));
    } catch (AuthorizationException | UnknownTopicOrPartitionException hidden) {
      return Optional.empty();
    }
  }
}
