package dev.prone.streams.store;

import dev.prone.format.state.Envelope;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What has changed a stream's learner since its checkpoint.
 *
 * <p>An entry is the checkpoint's generation, the learner's count of accepted inputs after the
 * entry, and inputs as {@link EntryEncoder} writes them. Each generation writes over the entries of
 * the one before, so nothing needs deleting.
 */
final class Journal {
  private static final int HEADER_BYTES = 2 * Long.BYTES;

  /** Inputs that come this close together share an entry: the store's cache logs it only once. */
  private static final int SHARED_MILLIS = 50;

  private static final int SHARED_BYTES = 2048;

  static final int MAX_HEAP_BYTES = SHARED_BYTES;

  /**
   * One stored entry.
   *
   * @param version of the format that wrote it, which may differ within one journal
   * @param accepted the learner's count after it
   */
  record Entry(int version, long generation, long accepted, ByteBuffer inputs) {}

  private final ChunkedStore store;
  private final String stream;
  private long generation;
  private long entries;

  /** The last entry while it takes more inputs. */
  private @Nullable EntryEncoder open;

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
    open = null;
  }

  /** Returns the bytes added. Follow it with {@link #write} or {@link #restart}. */
  int add(JournalInput input, long now) {
    if (open == null || now - openedAt >= SHARED_MILLIS) {
      open = new EntryEncoder();
      openedAt = now;
      entries++;
    }
    int before = open.size();
    open.add(input);
    return open.size() - before;
  }

  /** Stores what was added, with the learner's count after it. */
  void write(long accepted) {
    EntryEncoder inputs = Objects.requireNonNull(open);
    ByteBuffer entry = Envelope.blank(HEADER_BYTES + inputs.size());
    inputs.copyTo(entry.putLong(generation).putLong(accepted));
    store.put(Kind.JOURNAL, stream, entries - 1, Envelope.seal(entry));
    if (inputs.size() >= SHARED_BYTES) {
      open = null;
    }
  }

  /** Later inputs go into entries after these. */
  List<Entry> readAll() {
    List<Entry> all = new ArrayList<>();
    for (Entry entry; (entry = read(entries)) != null; entries++) {
      all.add(entry);
    }
    if (read(entries + 1) != null) {
      throw new IllegalStateException("Entry " + entries + " of its journal is missing.");
    }
    return all;
  }

  /** Null unless there is one of this generation. */
  private @Nullable Entry read(long index) {
    byte[] sealed = store.get(Kind.JOURNAL, stream, index);
    if (sealed == null) {
      return null;
    }
    Envelope.Contents contents = Envelope.open(sealed);
    ByteBuffer bytes = ByteBuffer.wrap(contents.bytes());
    Entry entry = new Entry(contents.version(), bytes.getLong(), bytes.getLong(), bytes);
    return entry.generation() == generation ? entry : null;
  }

  long entries() {
    return entries;
  }

  /** Goes on after entries that a spilled copy of the learner already holds. */
  void skip(long count) {
    entries = count;
  }

  /** Goes on past a missing entry, or a later stream of this name would find those beyond it. */
  static void erase(ChunkedStore store, String stream) {
    long index = 0;
    while (store.delete(Kind.JOURNAL, stream, index)
        || store.get(Kind.JOURNAL, stream, index + 1) != null) {
      index++;
    }
  }
}
