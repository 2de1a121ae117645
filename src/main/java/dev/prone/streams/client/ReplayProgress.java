package dev.prone.streams.client;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.output.ReplayTally;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Follows what the learners make of one replay: what they accept by the streams' statuses, and the
 * rest by the topic of rejected inputs. Open it before anything is sent. Not thread-safe.
 */
public final class ReplayProgress implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration TELL_EVERY = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final String id;
  private final PartitionReader<String> log;
  private final Map<String, ReplayTally> tallies = new HashMap<>();
  private ReplayTally accepted = ReplayTally.NONE;
  private long sent;
  private long known;
  private long rejected;
  private long unreadable;
  private @Nullable String firstRejection;

  public ReplayProgress(Cluster cluster, ReplayTag replay) {
    this.cluster = cluster;
    this.id = replay.id();
    this.log = PartitionReader.of(cluster.impatient()).following(Topic.STATUS, Topic.REJECTED);
  }

  public void noteSent(long readings) {
    sent += readings;
  }

  /** Rows that were not sent, and count as rejected. */
  public void noteUnreadable(long rows) {
    unreadable += rows;
  }

  /** With the news that has come so far. */
  public ReplayCounts counts() {
    return poll(Duration.ZERO);
  }

  /** Why a learner rejected the first reading that it did. */
  public Optional<String> firstRejection() {
    return Optional.ofNullable(firstRejection);
  }

  /**
   * Waits until none is pending. It gives up if no learner runs, or after a while with no news.
   *
   * @param behindOthers whether to go on for as long as earlier input keeps the learners busy
   */
  public ReplayCounts await(boolean behindOthers, Consumer<ReplayCounts> listener) {
    ReplayCounts counts = counts();
    Admin admin = cluster.admin();
    try (ReadProgress read = new ReadProgress(cluster, admin)) {
      long newsAt = System.nanoTime();
      while (counts.pending() > 0 && learnersRun(admin)) {
        ReplayCounts before = counts;
        long tellAt = System.nanoTime() + TELL_EVERY.toNanos();
        do {
          counts = poll(POLL);
        } while (counts.pending() > 0 && System.nanoTime() - tellAt < 0);
        listener.accept(counts);
        if (!counts.equals(before) || (behindOthers && read.readUpTo() == 0)) {
          newsAt = System.nanoTime();
        } else if (System.nanoTime() - newsAt > PATIENCE.toNanos()) {
          break;
        }
      }
    } catch (InterruptException stopping) {
      throw stopping;
    } catch (KafkaException unanswered) {
      // Kafka has confirmed the readings, so they are only pending.
    } finally {
      admin.close(Duration.ZERO);
    }
    return counts;
  }

  private boolean learnersRun(Admin admin) {
    return Cluster.await(admin.describeConsumerGroups(List.of(cluster.group())).all())
        .values()
        .stream()
        .anyMatch(group -> !group.members().isEmpty());
  }

  private ReplayCounts poll(Duration wait) {
    for (ConsumerRecord<String, byte[]> record : log.poll(wait)) {
      if (record.topic().equals(cluster.name(Topic.REJECTED))) {
        noteRejection(record);
      } else if (record.value() != null) {
        ReplayTally.find(record.value(), id).ifPresent(tally -> noteTally(record.key(), tally));
      }
    }
    long pending = Math.max(0, sent - accepted.total() - known - rejected);
    return new ReplayCounts(
        accepted.newest(),
        known,
        accepted.older(),
        accepted.held(),
        rejected + unreadable,
        pending);
  }

  private void noteTally(String stream, ReplayTally tally) {
    ReplayTally before = tallies.put(stream, tally);
    accepted = accepted.plus(tally, 1).plus(before == null ? ReplayTally.NONE : before, -1);
  }

  private void noteRejection(ConsumerRecord<String, byte[]> record) {
    ReplayTag tag = ReplayTag.of(record.headers());
    if (tag == null || !tag.id().equals(id)) {
      return;
    }
    if (Reason.DUPLICATE.label().equals(Published.header(record, "reason"))) {
      known++;
    } else if (rejected++ == 0) {
      firstRejection = Published.header(record, "message");
    }
  }

  @Override
  public void close() {
    log.close();
  }
}
