package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How far a task has read one partition, kept in its store. A cluster forgets the offsets of a
 * group that has been stopped for a week, and the consumer then begins again at the start of the
 * log.
 */
final class InputPosition {
  private static final Logger LOG = LoggerFactory.getLogger(InputPosition.class);
  private static final int BYTES = Long.BYTES + 1;

  private final TopicPartition partition;
  private final InputProgress progress;
  private final ChunkedStore store;
  private final Publisher publisher;
  private final String id;

  /** Negative until the store has been asked. */
  private long next = -1;

  /**
   * Until the consumer is back at the position. Only then are records skipped, so that offsets
   * which an administrator sets back are obeyed.
   */
  private boolean rewound;

  InputPosition(
      TopicPartition partition, InputProgress progress, ChunkedStore store, Publisher publisher) {
    this.partition = partition;
    this.progress = progress;
    this.store = store;
    this.publisher = publisher;
    this.id = progress.id(partition.topic());
  }

  private void load() {
    byte[] stored = Objects.requireNonNullElse(store.get(Kind.POSITION, id, 0), new byte[BYTES]);
    next = ByteBuffer.wrap(stored).getLong();
    rewound = stored[Long.BYTES] != 0;
  }

  /** Returns false if the record at this offset was taken before. */
  boolean advance(long offset) {
    update();
    if (rewound && offset < next) {
      move(next, progress.pastGap(partition, offset + 1) < next);
      return false;
    }
    move(progress.pastGap(partition, offset + 1), false);
    return true;
  }

  /** Acts on what the consumer has found. */
  void update() {
    if (next < 0) {
      load();
    }
    InputProgress.Rewind rewind = progress.takeRewind(partition);
    if (rewind != null) {
      // A position past the end is of a log that has since been cut, or made again.
      long read = Math.max(next <= rewind.end() ? next : 0, rewind.committed());
      if (read < rewind.start()) {
        reportLoss(read, rewind.start());
      }
      move(read <= rewind.end() ? Math.max(read, rewind.start()) : rewind.start(), true);
    }
    move(progress.pastGap(partition, next), rewound);
  }

  private void move(long offset, boolean skipping) {
    boolean skips = skipping && offset > 0;
    if (offset != next || skips != rewound) {
      next = offset;
      rewound = skips;
      ByteBuffer value = ByteBuffer.allocate(BYTES);
      store.put(Kind.POSITION, id, 0, value.putLong(next).put((byte) (skips ? 1 : 0)).array());
    }
  }

  private void reportLoss(long from, long to) {
    String message =
        ("Up to %d records of partition %d, from offset %d, were deleted before they were read."
                + " Send their readings again, and raise the topic's retention.")
            .formatted(to - from, partition.partition(), from);
    LOG.warn("{}: {}", partition.topic(), message);
    publisher.announce(partition.topic(), Alert.Kind.INPUT_LOST, message);
  }
}
