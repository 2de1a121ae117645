package dev.prone.streams;

import dev.prone.format.Envelope;
import dev.prone.streams.Shelf.Kind;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stream's raw inputs since its checkpoint.
 *
 * <p>An entry is the checkpoint's generation, the learner's count of accepted inputs after the
 * entry, and inputs, each behind its length. Each generation writes over the entries of the one
 * before, so nothing needs deleting.
 */
final class Journal {
  private static final int HEADER_BYTES = 2 * Long.BYTES;

  /** Inputs that come this close together share an entry: the store's cache logs it only once. */
  private static final int SHARED_MILLIS = 50;

  private static final int SHARED_BYTES = 2048;

  static final int MOST_HEAP_BYTES = SHARED_BYTES;

  private final Shelf shelf;
  private final String stream;
  private long generation;
  private long entries;
  private byte @Nullable [] open;
  private long openedAt;

  Journal(Shelf shelf, String stream, long generation) {
    this.shelf = shelf;
    this.stream = stream;
    this.generation = generation;
  }

  long generation() {
    return generation;
  }

  /** Empties it, for a new checkpoint. */
  void restart() {
    generation++;
    entries = 0;
    open = null;
  }

  void append(byte[] input, long accepted, long now) {
    byte[] before = open;
    if (before == null || before.length >= SHARED_BYTES || now - openedAt >= SHARED_MILLIS) {
      before = new byte[HEADER_BYTES];
      openedAt = now;
      entries++;
    }
    byte[] entry = Arrays.copyOf(before, before.length + Integer.BYTES + input.length);
    ByteBuffer.wrap(entry)
        .putLong(generation)
        .putLong(accepted)
        .position(before.length)
        .putInt(input.length)
        .put(input);
    shelf.put(Kind.JOURNAL, stream, entries - 1, Envelope.seal(entry));
    open = entry.length < SHARED_BYTES ? entry : null;
  }

  /** Hands over each input in turn, and returns how many were accepted after the last. */
  long replay(long acceptedAtCheckpoint, Consumer<byte[]> learner) {
    long accepted = acceptedAtCheckpoint;
    for (byte[] sealed; (sealed = shelf.get(Kind.JOURNAL, stream, entries)) != null; entries++) {
      ByteBuffer entry = ByteBuffer.wrap(Envelope.open(sealed));
      if (entry.getLong() != generation) {
        break;
      }
      accepted = entry.getLong();
      while (entry.hasRemaining()) {
        byte[] input = new byte[entry.getInt()];
        entry.get(input);
        learner.accept(input);
      }
    }
    return accepted;
  }

  long entries() {
    return entries;
  }

  /** Goes on after entries that a spilled copy of the learner already holds. */
  void skip(long count) {
    entries = count;
  }
}
