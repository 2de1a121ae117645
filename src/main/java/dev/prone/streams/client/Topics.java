package dev.prone.streams.client;

import dev.prone.streams.Topic;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and checks the topics that {@code topics/topics.json} defines. */
public final class Topics implements AutoCloseable {
  public static final int DEFAULT_PARTITIONS = 4;

  /** Those that need a partition for each of the input's, in the order in which they get it. */
  static final List<Topic> GROWING = List.of(Topic.ROUTED, Topic.CHANGELOG);

  private static final Logger LOG = LoggerFactory.getLogger(Topics.class);
  private static final Duration RETRY = Duration.ofMillis(100);
  private static final int RETRIES = 150;

  private final Cluster cluster;
  private final Admin admin;
  private final Consumer<String> notices;

  public Topics(Cluster cluster) {
    this(cluster, LOG::warn);
  }

  /** With a listener that hears which settings the cluster refused. */
  public Topics(Cluster cluster, Consumer<String> notices) {
    this.cluster = cluster;
    this.admin = cluster.admin();
    this.notices = notices;
  }

  /** What a topic is for. */
  public static String about(Topic topic) {
    return TopicSettings.about(topic);
  }

  /** The topics that exist. */
  public Map<Topic, TopicDescription> existing() {
    return existing(new DescribeTopicsOptions());
  }

  public Map<Topic, TopicDescription> existing(DescribeTopicsOptions options) {
    Map<String, KafkaFuture<TopicDescription>> answers =
        admin
            .describeTopics(Arrays.stream(Topic.values()).map(cluster::name).toList(), options)
            .topicNameValues();
    Map<Topic, TopicDescription> found = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.values()) {
      try {
        found.put(topic, Cluster.await(Objects.requireNonNull(answers.get(cluster.name(topic)))));
      } catch (UnknownTopicOrPartitionException absent) {
        // Left out of the answer.
      }
    }
    return found;
  }

  /**
   * Creates the topics that are missing, and gives the internal ones a partition for each of the
   * input's. Where it may not grow them, {@link #check} says so.
   *
   * @param partitions of the input, if that is missing too
   */
  public Map<Topic, TopicDescription> ensure(int partitions) {
    for (int attempt = 0; attempt < RETRIES; attempt++) {
      Map<Topic, TopicDescription> found = existing();
      int input = count(found, Topic.SNAPSHOTS, partitions);
      if (found.size() < Topic.values().length) {
        create(found, input);
      } else if (room(found) >= input || !grow(found, input)) {
        awaitLeaders(Objects.requireNonNull(found.get(Topic.SNAPSHOTS)));
        return found;
      }
      LockSupport.parkNanos(RETRY.toNanos());
    }
    throw new TimeoutException("The new topics did not appear.");
  }

  /** A new topic is described a moment before its partitions take records. */
  private void awaitLeaders(TopicDescription topic) {
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    topic
        .partitions()
        .forEach(
            each ->
                ends.put(new TopicPartition(topic.name(), each.partition()), OffsetSpec.latest()));
    Cluster.await(admin.listOffsets(ends).all());
  }

  /** Makes the topics if the input is missing. */
  void requireInput() {
    try {
      Cluster.await(admin.describeTopics(List.of(cluster.name(Topic.SNAPSHOTS))).allTopicNames());
    } catch (UnknownTopicOrPartitionException missing) {
      ensure(DEFAULT_PARTITIONS);
    }
  }

  /** How many of the input's partitions can be worked on. */
  public static int room(Map<Topic, TopicDescription> found) {
    return GROWING.stream().mapToInt(topic -> count(found, topic, 0)).min().orElseThrow();
  }

  public static int count(Map<Topic, TopicDescription> found, Topic topic, int ifMissing) {
    TopicDescription description = found.get(topic);
    return description == null ? ifMissing : description.partitions().size();
  }

  private void create(Map<Topic, TopicDescription> found, int input) {
    List<Topic> missing =
        Arrays.stream(Topic.values()).filter(topic -> !found.containsKey(topic)).toList();
    try {
      new TopicCreator(cluster, admin, missing.get(0)).create(missing, input, notices);
    } catch (AuthorizationException e) {
      throw new AuthorizationException(
          "This Kafka user may not create %s. Have an administrator run 'prone topics'."
              .formatted(missing.stream().map(cluster::name).toList()));
    }
  }

  /** Returns false if the cluster does not let this user. */
  public boolean grow(Map<Topic, TopicDescription> found, int partitions) {
    return GROWING.stream()
        .allMatch(topic -> count(found, topic, 0) >= partitions || grow(topic, partitions));
  }

  private boolean grow(Topic topic, int partitions) {
    Map<String, NewPartitions> growth =
        Map.of(cluster.name(topic), NewPartitions.increaseTo(partitions));
    try {
      Cluster.await(admin.createPartitions(growth).all());
      return true;
    } catch (InvalidPartitionsException perhapsRaced) {
      return count(existing(), topic, 0) >= partitions;
    } catch (RetriableException unanswered) {
      throw unanswered;
    } catch (ApiException refused) {
      return false;
    }
  }

  /** They are not looked up again, since another broker may not know a new topic yet. */
  public TopicChecks check(Map<Topic, TopicDescription> found) {
    return new TopicChecks(cluster, admin, found);
  }

  public Admin admin() {
    return admin;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
