package dev.prone.streams.client;

import static dev.prone.streams.client.TopicSettings.CLUSTERS_CHOICE;
import static dev.prone.streams.client.TopicSettings.PREFIX;
import static dev.prone.streams.client.TopicSettings.REPLICAS;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;

import dev.prone.streams.Topic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;

/**
 * Creates topics with as many of PRONE's preferences as the cluster takes. Managed clusters refuse
 * some settings, each in words of its own, so it tries without them and reads no message.
 */
final class TopicCreator {
  private static final int SAFE_REPLICAS = 3;
  private static final int SAFE_IN_SYNC = 2;

  private final Cluster cluster;
  private final TopicSettings settings;
  private final Admin admin;
  private final int safeReplicas;

  /** What a topic gets if it does not ask. */
  private int usualReplicas = 1;

  private int usualInSync = 1;

  /**
   * A dry run of a missing topic tells the cluster's defaults, with no right to see its settings.
   */
  TopicCreator(Cluster cluster, Admin admin, Topic missing) {
    this.cluster = cluster;
    this.settings = cluster.topicSettings();
    this.admin = admin;
    safeReplicas = Math.min(Cluster.await(admin.describeCluster().nodes()).size(), SAFE_REPLICAS);
    String name = cluster.name(missing);
    CreateTopicsResult dryRun =
        admin.createTopics(
            List.of(new NewTopic(name, Optional.of(1), Optional.empty())),
            new CreateTopicsOptions().validateOnly(true));
    try {
      usualReplicas = Cluster.await(dryRun.replicationFactor(name));
      ConfigEntry inSync = Cluster.await(dryRun.config(name)).get(MIN_IN_SYNC_REPLICAS_CONFIG);
      usualInSync = inSync == null || inSync.value() == null ? 1 : Integer.parseInt(inSync.value());
    } catch (ApiException untold) {
      // Kafka's own defaults stand in.
    }
  }

  /**
   * Creates each of these, unless another instance is quicker.
   *
   * @throws PolicyViolationException if one is refused even with no preference left
   */
  void create(List<Topic> missing, int inputPartitions, Consumer<String> notices) {
    Map<String, List<String>> madeWithout = new LinkedHashMap<>();
    try {
      for (Topic topic : missing) {
        String without = create(topic, TopicSettings.partitions(topic, inputPartitions));
        madeWithout.computeIfAbsent(without, none -> new ArrayList<>()).add(cluster.name(topic));
      }
    } finally {
      madeWithout.remove("");
      String notice =
          "The cluster refuses %s, so its own choice holds for %s. To ask for another value, put a"
              + " line such as %sKEY=VALUE in --kafka-config before the topics are made.";
      madeWithout.forEach(
          (without, names) ->
              notices.accept(notice.formatted(without, String.join(", ", names), PREFIX)));
    }
  }

  /** Tries each subset of the few preferences, and returns those that it had to give up. */
  private String create(Topic topic, int partitions) {
    List<Map.Entry<String, String>> preferred = preferred(topic);
    for (int dropped = 0; ; dropped++) {
      Map<String, String> config = settings.required(topic);
      StringJoiner without = new StringJoiner(" and ");
      for (int i = 0; i < preferred.size(); i++) {
        if ((dropped >> i & 1) == 0) {
          config.put(preferred.get(i).getKey(), preferred.get(i).getValue());
        } else {
          without.add(preferred.get(i).toString());
        }
      }
      NewTopic draft = draft(topic, partitions, config);
      try {
        Cluster.await(admin.createTopics(List.of(draft)).all());
        return without.toString();
      } catch (TopicExistsException raced) {
        return "";
      } catch (RetriableException | AuthorizationException | AuthenticationException other) {
        throw other;
      } catch (ApiException refusal) {
        if (dropped + 1 == 1 << preferred.size()) {
          throw new PolicyViolationException(
              ("The cluster refuses to create %s with %d partitions and %s: \"%s\". Change --partitions,"
                      + " or %s and the %s* lines of --kafka-config, or create the topic by hand.")
                  .formatted(
                      draft.name(), partitions, config, refusal.getMessage(), REPLICAS, PREFIX));
        }
      }
    }
  }

  /** In the order in which they are given up. */
  private List<Map.Entry<String, String>> preferred(Topic topic) {
    Map<String, String> preferred = new LinkedHashMap<>(TopicSettings.preferred(topic));
    if (usualInSync < SAFE_IN_SYNC) {
      // Otherwise a write counts as done once the only broker that is keeping up has it.
      preferred.put(MIN_IN_SYNC_REPLICAS_CONFIG, "" + SAFE_IN_SYNC);
    }
    if (usualReplicas < safeReplicas) {
      preferred.put(REPLICAS, "" + safeReplicas);
    }
    return preferred.entrySet().stream()
        .filter(each -> !settings.isGiven(topic, each.getKey()))
        .toList();
  }

  private NewTopic draft(Topic topic, int partitions, Map<String, String> config) {
    Optional<Short> replicas =
        Optional.ofNullable(config.remove(REPLICAS))
            .map(Short::valueOf)
            .filter(copies -> copies != CLUSTERS_CHOICE);
    if (replicas.map(Short::intValue).orElse(usualReplicas) < SAFE_REPLICAS
        && !settings.isGiven(topic, MIN_IN_SYNC_REPLICAS_CONFIG)) {
      config.remove(MIN_IN_SYNC_REPLICAS_CONFIG);
    }
    return new NewTopic(cluster.name(topic), Optional.of(partitions), replicas).configs(config);
  }
}
