package dev.prone.web;

import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Tail;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Follows the partitions of the streams that are being watched, once for all their watchers, and
 * skips what it cannot keep up with.
 */
final class Subscriptions implements Tail.Reader, AutoCloseable {
  private static final Duration FRESHNESS = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(2);
  private static final Tail.Demand FOLLOW = new Tail.Demand(FRESHNESS, 4000, PATIENCE);
  private static final Tail.Demand JUMP = new Tail.Demand(FRESHNESS, 8, PATIENCE);

  /** Reading takes at most a third of the time, however much the learner writes. */
  private static final int REST_PER_WORK = 2;

  private final Tail tail;
  private final Set<Inbox> inboxes = new CopyOnWriteArraySet<>();
  private final ReentrantLock delivering = new ReentrantLock();
  private boolean keepingUp = true;
  private long restUntil = System.nanoTime();

  Subscriptions(Cluster cluster) {
    tail = new Tail(cluster, this);
  }

  Inbox open(TopicPartition partition, String stream) {
    Inbox inbox = new Inbox(partition, stream);
    inboxes.add(inbox);
    return inbox;
  }

  /** Fills every inbox, unless another watcher is doing so. */
  void deliver() {
    if (!delivering.tryLock()) {
      return;
    }
    try {
      long start = System.nanoTime();
      if (start - restUntil >= 0) {
        Set<TopicPartition> watched =
            inboxes.stream().map(inbox -> inbox.partition).collect(Collectors.toSet());
        keepingUp = tail.catchUp(watched, keepingUp ? FOLLOW : JUMP);
        long end = System.nanoTime();
        restUntil = end + REST_PER_WORK * (end - start);
      }
    } finally {
      delivering.unlock();
    }
  }

  @Override
  public void read(ConsumerRecord<String, byte[]> record) {
    for (Inbox inbox : inboxes) {
      if (inbox.wants(record)) {
        inbox.add(record);
      }
    }
  }

  @Override
  public void close() {
    tail.close();
  }

  /** One watcher's unread records. The oldest make room, so a slow watcher holds up nobody. */
  final class Inbox implements AutoCloseable {
    static final int MAX_RECORDS = 600;

    private static final int MAX_BYTES = 2 << 20;

    private final TopicPartition partition;
    private final String stream;
    private final Deque<ConsumerRecord<String, byte[]>> unread = new ArrayDeque<>();
    private long bytes;
    private long taken = -1;

    private Inbox(TopicPartition partition, String stream) {
      this.partition = partition;
      this.stream = stream;
    }

    private boolean wants(ConsumerRecord<String, byte[]> record) {
      return stream.equals(record.key())
          && record.value() != null
          && record.partition() == partition.partition()
          && record.topic().equals(partition.topic());
    }

    private synchronized void add(ConsumerRecord<String, byte[]> record) {
      unread.add(record);
      bytes += record.value().length;
      while (unread.size() > MAX_RECORDS || (bytes > MAX_BYTES && unread.size() > 1)) {
        bytes -= unread.remove().value().length;
      }
    }

    /** The watcher has all up to this offset from elsewhere. */
    synchronized void skipTo(long offset) {
      taken = offset;
    }

    synchronized List<ConsumerRecord<String, byte[]>> take() {
      List<ConsumerRecord<String, byte[]>> fresh =
          unread.stream().filter(record -> record.offset() > taken).toList();
      fresh.forEach(record -> taken = record.offset());
      unread.clear();
      bytes = 0;
      return fresh;
    }

    @Override
    public void close() {
      inboxes.remove(this);
    }
  }
}
