package dev.prone.streams.store;

import dev.prone.format.Envelope;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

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

  static final int MAX_HEAP_BYTES = SHARED_BYTES;

  private static final byte[] NONE = {};

  private final ChunkedStore store;
  private final String stream;
  private long generation;
  private long entries;

  /** The last entry while it takes more inputs, and the bytes of those that it has. */
  private byte[] open = NONE;

  private int openBytes;
  private long openedAt;

  Journal(ChunkedStore store, String stream, long generation) {
    this.store = store;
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
    openBytes = 0;
  }

  void append(byte[] input, long accepted, long now) {
    if (openBytes == 0 || now - openedAt >= SHARED_MILLIS) {
      openBytes = 0;
      openedAt = now;
      entries++;
    }
    ByteBuffer entry = Envelope.blank(HEADER_BYTES + openBytes + Integer.BYTES + input.length);
    int inputsAt = entry.putLong(generation).putLong(accepted).position();
    if (openBytes > 0) {
      entry.put(open, inputsAt, openBytes);
    }
    byte[] sealed = Envelope.seal(entry.putInt(input.length).put(input));
    store.put(Kind.JOURNAL, stream, entries - 1, sealed);
    boolean full = sealed.length >= SHARED_BYTES;
    open = full ? NONE : sealed;
    openBytes = full ? 0 : openBytes + Integer.BYTES + input.length;
  }

  /** Hands over each input in turn, and returns how many were accepted after the last. */
  long replay(long acceptedAtCheckpoint, Consumer<byte[]> learner) {
    long accepted = acceptedAtCheckpoint;
    for (byte[] sealed; (sealed = store.get(Kind.JOURNAL, stream, entries)) != null; entries++) {
      ByteBuffer entry = ByteBuffer.wrap(Envelope.open(sealed).bytes());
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
