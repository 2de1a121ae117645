package dev.prone.recording.records;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.format.input.Input;
import dev.prone.format.state.StateCodec;
import dev.prone.recording.file.Scratch;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps entries, on disk if they are many, to give them back from either end. */
public final class Spool implements Closeable {
  /** An entry as it waits on disk. It has either a reading or a pair. */
  private record Stored(
      @Nullable String stream, @Nullable Reading reading, @Nullable Pair pair, long line) {
    static byte[] encode(Entry entry) {
      Snapshot snapshot = entry.input().snapshot();
      Stored stored =
          new Stored(
              entry.input().stream(),
              snapshot instanceof Reading reading ? reading : null,
              snapshot instanceof Pair pair ? pair : null,
              entry.line());
      return StateCodec.encode(StateBinder.save(stored));
    }

    static Entry decode(byte[] bytes) {
      Stored stored = StateBinder.restore(Stored.class, StateCodec.decode(bytes));
      Snapshot snapshot =
          stored.reading != null ? stored.reading : Objects.requireNonNull(stored.pair);
      return new Entry(new Input(stored.stream, snapshot), stored.line);
    }
  }

  private final Scratch scratch = new Scratch();
  private final List<Path> blocks = new ArrayList<>();
  private final Deque<Entry> latest = new ArrayDeque<>();
  private long bytes;

  public void add(Entry entry) throws IOException {
    if (bytes > Entry.MAX_HELD) {
      blocks.add(writeLatest());
      bytes = 0;
    }
    latest.add(entry);
    bytes += entry.bytes();
  }

  public void drain(Consumer<Entry> sink) throws IOException {
    for (Path block : blocks) {
      read(block).forEach(stored -> sink.accept(Stored.decode(stored)));
    }
    latest.forEach(sink);
    latest.clear();
  }

  void drainBackwards(Consumer<Entry> sink) throws IOException {
    latest.descendingIterator().forEachRemaining(sink);
    for (int i = blocks.size() - 1; i >= 0; i--) {
      read(blocks.get(i))
          .descendingIterator()
          .forEachRemaining(stored -> sink.accept(Stored.decode(stored)));
    }
  }

  /** Moves them to a file, each behind its length. */
  private Path writeLatest() throws IOException {
    Path block = scratch.newFile();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(block)))) {
      while (!latest.isEmpty()) {
        byte[] stored = Stored.encode(latest.remove());
        out.writeInt(stored.length);
        out.write(stored);
      }
    }
    return block;
  }

  private static Deque<byte[]> read(Path block) throws IOException {
    Deque<byte[]> entries = new ArrayDeque<>();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(block)))) {
      while (in.available() > 0) {
        entries.add(in.readNBytes(in.readInt()));
      }
    }
    return entries;
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
