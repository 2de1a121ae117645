package dev.prone.bridge;

import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Chooses one of the instances for a job. They join a group on a topic with one partition, which
 * none of them reads, and Kafka gives it to one of them.
 */
public final class Leadership implements AutoCloseable {
  private static final Duration STANDBY_POLL = Duration.ofMillis(200);

  private final GroupConsumer member;
  private final TopicPartition token;
  private boolean decided;

  public Leadership(Cluster cluster, String job) {
    member = new GroupConsumer(cluster, job);
    token = new TopicPartition(cluster.name(Topic.CLAIMS), 0);
    member.subscribe(
        List.of(cluster.name(Topic.CLAIMS)),
        GroupConsumer.onAssigned(
            partitions -> {
              member.pause(partitions);
              decided = true;
            }));
  }

  /**
   * Whether the job is this instance's. It must be asked often, and waits a little if it is not.
   */
  public boolean held() {
    member.poll(assigned() ? Duration.ZERO : STANDBY_POLL);
    return assigned();
  }

  /** Whether Kafka has made a choice yet. */
  public boolean decided() {
    return decided;
  }

  private boolean assigned() {
    return member.assignment().contains(token);
  }

  @Override
  public void close() {
    member.close();
  }

  /** What the last holder of the job left for the next. */
  public Optional<String> note() {
    return member.lastCommit(token).map(OffsetAndMetadata::metadata);
  }

  public void leaveNote(String note) {
    member.commitSync(Map.of(token, new OffsetAndMetadata(0, note)));
  }
}
