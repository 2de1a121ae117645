package dev.prone.recording.file;

import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Keeps entries, on disk if they are many, to give them back from either end. */
public final class Spool implements Closeable {
  private final Scratch scratch = new Scratch();
  private final SnapshotFormat format = new SnapshotFormat();
  private final List<Path> blocks = new ArrayList<>();
  private final List<Entry> latest = new ArrayList<>();
  private long bytes;

  public void add(Entry entry) throws IOException {
    if (bytes > Entry.MAX_HELD) {
      spill();
    }
    latest.add(entry);
    bytes += entry.bytes();
  }

  public void drain(Consumer<Entry> sink) throws IOException {
    for (Path block : blocks) {
      read(block).forEach(sink);
    }
    latest.forEach(sink);
    latest.clear();
  }

  void drainBackwards(Consumer<Entry> sink) throws IOException {
    backwards(latest, sink);
    for (int i = blocks.size() - 1; i >= 0; i--) {
      backwards(read(blocks.get(i)), sink);
    }
  }

  private static void backwards(List<Entry> entries, Consumer<Entry> sink) {
    Collections.reverse(entries);
    entries.forEach(sink);
    entries.clear();
  }

  private void spill() throws IOException {
    Path block = scratch.newFile();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(block)))) {
      out.writeInt(latest.size());
      for (Entry entry : latest) {
        byte[] record = SnapshotFormat.record(entry.input().snapshot());
        out.writeLong(entry.line());
        out.writeUTF(Objects.toString(entry.input().stream(), ""));
        out.writeInt(record.length);
        out.write(record);
      }
    }
    blocks.add(block);
    latest.clear();
    bytes = 0;
  }

  private List<Entry> read(Path block) throws IOException {
    List<Entry> entries = new ArrayList<>();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(block)))) {
      for (int left = in.readInt(); left > 0; left--) {
        long line = in.readLong();
        String stream = in.readUTF();
        Input input = format.read(in.readNBytes(in.readInt())).get(0);
        entries.add(new Entry(new Input(stream.isEmpty() ? null : stream, input.snapshot()), line));
      }
    }
    return entries;
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }
}
