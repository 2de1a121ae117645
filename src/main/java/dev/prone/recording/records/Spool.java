package dev.prone.recording.records;

import dev.prone.format.input.SnapshotFormat;
import dev.prone.recording.file.Scratch;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Keeps entries, on disk if they are many, to give them back from either end. */
public final class Spool implements Closeable {
  private final Scratch scratch = new Scratch();
  private final List<Path> blocks = new ArrayList<>();
  private final List<Entry> latest = new ArrayList<>();
  private long bytes;

  public void add(Entry entry) throws IOException {
    if (bytes > Entry.MAX_HELD) {
      blocks.add(Files.write(scratch.newFile(), latest.stream().map(Entry::text).toList()));
      latest.clear();
      bytes = 0;
    }
    latest.add(entry);
    bytes += entry.bytes();
  }

  public void drain(Consumer<Entry> sink) throws IOException {
    for (int i = 0; i <= blocks.size(); i++) {
      block(i).forEach(sink);
    }
    latest.clear();
  }

  void drainBackwards(Consumer<Entry> sink) throws IOException {
    for (int i = blocks.size(); i >= 0; i--) {
      new ArrayDeque<>(block(i)).descendingIterator().forEachRemaining(sink);
    }
  }

  /** The last one is in memory. */
  private List<Entry> block(int index) throws IOException {
    SnapshotFormat format = new SnapshotFormat();
    return index == blocks.size()
        ? latest
        : Files.readAllLines(blocks.get(index)).stream().map(s -> Entry.parse(s, format)).toList();
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
