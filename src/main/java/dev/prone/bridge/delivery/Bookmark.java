package dev.prone.bridge.delivery;

import dev.prone.bridge.GroupConsumer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;

/**
 * One receiver's place in a partition of the episodes. The partition is read from its beginning, to
 * learn which episodes are open, and what its commit says is owed goes to the outbox.
 *
 * <p>A new receiver is spared the episodes that ended before its time. Its first offset is kept in
 * the commit's metadata, and of what lies before that it gets only the beginnings that were open.
 */
final class Bookmark {
  /** Further notices wait in the topic. */
  private static final int MAX_OWED = 20_000;

  private final GroupConsumer kafka;
  private final TopicPartition partition;
  private final Outbox outbox;
  private final Incidents incidents;

  /** As the last commit had it. */
  private final Progress found;

  private final long foundAt;

  /** Until this offset has been reached, notices are only sorted into these two. */
  private final long past;

  private final Map<String, Notice> open = new LinkedHashMap<>();
  private final List<Notice> undelivered = new ArrayList<>();
  private OffsetAndMetadata committed;

  /** Goes on from the group's commit, or else begins with what was published since a time. */
  Bookmark(
      GroupConsumer kafka, TopicPartition partition, Outbox outbox, Instant since, Duration gap) {
    this.kafka = kafka;
    this.partition = partition;
    this.outbox = outbox;
    incidents = new Incidents(gap);
    long end = Objects.requireNonNull(kafka.endOffsets(List.of(partition)).get(partition));
    committed =
        kafka
            .lastCommit(partition)
            .filter(commit -> commit.offset() <= end)
            .orElseGet(
                () -> new OffsetAndMetadata(0, Long.toString(kafka.offsetAt(partition, since))));
    commit(committed);
    kafka.seekToBeginning(List.of(partition));
    found = Progress.parse(committed.metadata());
    foundAt = committed.offset();
    past = Math.max(foundAt, found.first());
  }

  Outbox outbox() {
    return outbox;
  }

  void read(ConsumerRecord<?, byte[]> record) {
    Notice.of(record.offset(), record.value()).map(incidents::assign).ifPresent(this::read);
  }

  private void read(Notice notice) {

    if (notice.offset() >= past) {
      leavePast();
      outbox.add(notice);
    } else if (notice.offset() >= found.first() && isOwed(notice)) {
      undelivered.add(notice);
    } else if (notice.ended() != null) {
      open.remove(notice.id());
    } else if (!notice.momentary()) {
      open.put(notice.id(), notice);
    }
  }

  private boolean isOwed(Notice notice) {
    return notice.offset() >= foundAt || found.owes(notice.offset());
  }

  private void leavePast() {
    for (Notice notice : open.values()) {
      if (isOwed(notice)) {
        outbox.add(notice);
      } else {
        outbox.resume(notice);
      }
    }
    undelivered.forEach(outbox::add);
    open.clear();
    undelivered.clear();
  }

  /** Commits how far it has read, and what of that is still owed. */
  void advance(String trouble) {
    if (outbox.owed().size() < MAX_OWED) {
      kafka.resume(List.of(partition));
    } else {
      kafka.pause(List.of(partition));
    }
    long position = kafka.position(partition);
    if (position >= past) {
      leavePast();
      OffsetAndMetadata now =
          new OffsetAndMetadata(
              position, Progress.of(found.first(), outbox.owed(), trouble).text());
      if (!now.equals(committed)) {
        commit(now);
      }
    }
  }

  private void commit(OffsetAndMetadata commit) {
    try {
      kafka.commitSync(Map.of(partition, commit));
      committed = commit;
    } catch (RebalanceInProgressException later) {
      // The next poll completes the rebalance, and the commit is made after it.
    }
  }
}
