package dev.prone.streams.client;

import dev.prone.streams.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Follows partitions on demand: whoever wants fresh data does the reading, so it costs nothing
 * while nobody asks. Safe to share between threads.
 */
public final class Tail implements AutoCloseable {

  /** Compaction drops old tombstones, so a reader that was away for long must begin again. */
  private static final Duration LONGEST_ABSENCE = Duration.ofHours(1);

  /** A failure answers for those who queued behind it. */
  private static final Duration FAILURE_LASTS = Duration.ofSeconds(1);

  /** Takes the records, from one thread at a time. */
  public interface Reader {
    void read(ConsumerRecord<String, byte[]> record);

    /** All that was read is void, and reading begins again. */
    default void rewind() {}
  }

  private final Cluster cluster;
  private final Reader reader;
  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable PartitionReader<String> log;
  private @Nullable KafkaException failure;
  private long attemptedAt = System.nanoTime();
  private volatile long currentAt = attemptedAt - LONGEST_ABSENCE.toNanos();
  private boolean closed;

  public Tail(Cluster cluster, Reader reader) {
    this.cluster = cluster.impatient();
    this.reader = reader;
  }

  /**
   * How to catch up.
   *
   * @param freshness what was committed longer ago than this must have been read
   * @param mostBehind of each partition, offsets further than this from its end are skipped
   * @param patience after which it gives up; what was read is not read again
   */
  public record Demand(Duration freshness, long mostBehind, Duration patience) {}

  /** Follows a whole topic, which need not exist yet. Returns whether it caught up. */
  public boolean catchUp(Topic topic, Demand demand) {
    return catchUp(demand, kafka -> kafka.partitions(topic));
  }

  /** Follows these partitions, and no others. Returns whether it caught up. */
  public boolean catchUp(Collection<TopicPartition> partitions, Demand demand) {
    return catchUp(demand, kafka -> partitions);
  }

  private boolean catchUp(
      Demand demand, Function<PartitionReader<String>, Collection<TopicPartition>> choice) {
    long asked = System.nanoTime();
    long wanted = asked - demand.freshness().toNanos();
    if (currentAt - wanted >= 0) {
      return true;
    }
    if (!acquire(demand.patience())) {
      return false;
    }
    try {
      return currentAt - wanted >= 0
          || (!closed && attempt(choice, demand.mostBehind(), asked + demand.patience().toNanos()));
    } finally {
      lock.unlock();
    }
  }

  private boolean acquire(Duration patience) {
    try {
      return lock.tryLock(patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private boolean attempt(
      Function<PartitionReader<String>, Collection<TopicPartition>> choice,
      long mostBehind,
      long deadline) {
    long start = System.nanoTime();
    if (failure != null && start - attemptedAt < FAILURE_LASTS.toNanos()) {
      throw failure;
    }
    try {
      log = log == null ? PartitionReader.of(cluster) : log;
      failure = null;
      boolean afresh = start - attemptedAt > LONGEST_ABSENCE.toNanos();
      Map<TopicPartition, Long> ends =
          log.follow(choice.apply(log), mostBehind, afresh, reader::rewind);
      boolean reached = log.readTo(ends, deadline, reader::read);
      if (reached) {
        currentAt = start;
      }
      return reached;
    } catch (KafkaException e) {
      failure = e;
      throw e;
    } finally {
      attemptedAt = System.nanoTime();
    }
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      if (log != null) {
        log.close();
      }
    } finally {
      lock.unlock();
    }
  }
}
