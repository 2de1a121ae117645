package dev.prone.streams;

import dev.prone.support.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the service has found out about its input, for the tasks of this process to act on. */
@Internal
public final class InputProgress {
  /**
   * A stretch of time in which inputs could be sent, and all that were sent have been read. Only
   * within it can a stream be known to have been silent. In epoch milliseconds.
   */
  public record Heard(long since, long until) {}

  /**
   * The consumer had no position, or one that the log does not hold, and begins at the log's start.
   *
   * @param committed 0 if the cluster has none
   */
  public record Rewind(long committed, long start, long end) {}

  /** A task that has got to the first offset has nothing to take before the second. */
  public record Gap(long from, long to) {}

  private final Map<TopicPartition, Rewind> rewinds = new ConcurrentHashMap<>();
  private final Map<TopicPartition, Gap> gaps = new ConcurrentHashMap<>();
  private final Map<String, String> topicIds;
  private final Supplier<Heard> heard;

  /** With the id of each topic, by its name. */
  public InputProgress(Map<String, String> topicIds, Supplier<Heard> heard) {
    this.topicIds = topicIds;
    this.heard = heard;
  }

  Heard heard() {
    return heard.get();
  }

  /** A topic that is deleted and made again gets another. */
  String id(String topic) {
    return topic + " " + topicIds.getOrDefault(topic, "");
  }

  public void note(TopicPartition partition, Rewind rewind) {
    rewinds.put(partition, rewind);
  }

  public void note(TopicPartition partition, Gap gap) {
    gaps.put(partition, gap);
  }

  /**
   * Takes the offset from which a task starts. If that has moved since a rewind was noted, another
   * process has had the task, and has acted on a rewind of its own.
   */
  public void noteCommitted(TopicPartition partition, long offset) {
    note(partition, new Gap(0, offset));
    rewinds.computeIfPresent(partition, (key, noted) -> noted.committed == offset ? noted : null);
  }

  @Nullable Rewind takeRewind(TopicPartition partition) {
    return rewinds.remove(partition);
  }

  /** The offset itself, or the end of the gap that begins there. */
  long pastGap(TopicPartition partition, long offset) {
    Gap gap = gaps.get(partition);
    return gap != null && gap.from() == offset ? gap.to() : offset;
  }
}
