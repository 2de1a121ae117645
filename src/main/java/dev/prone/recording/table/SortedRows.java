package dev.prone.recording.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.recording.file.Source;
import dev.prone.support.Limits;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.apache.commons.io.IOUtils;

/** Puts rows in another order. Those that do not fit in memory are sorted in runs, and merged. */
final class SortedRows {
  private static final long BYTES_IN_MEMORY = Math.min(32 << 20, Limits.HEAP / 16);

  /** Of a row's text, messages quote no more. */
  private static final int TEXT_KEPT = 80;

  private static final Comparator<Ranked> ORDER =
      Comparator.comparingInt(Ranked::group)
          .thenComparingDouble(Ranked::position)
          .thenComparingLong(ranked -> ranked.row.line());

  private record Ranked(int group, double position, Row row) {}

  /** The next row of a run, and the rest. */
  private record Head(Ranked ranked, DataInputStream run) {}

  private final Source source;
  private final List<Ranked> held = new ArrayList<>();
  private final List<Path> runs = new ArrayList<>();
  private long total;
  private long bytes;

  SortedRows(Source source) {
    this.source = source;
  }

  /** Rows are sorted by group, then by position, and then by line. */
  void add(int group, double position, Row row) throws IOException {
    if (bytes > BYTES_IN_MEMORY) {
      spill();
    }
    held.add(new Ranked(group, position, row));
    total++;
    bytes += 200 + 2L * row.text().length() + 50L * row.cells().size();
  }

  void drain(Rows.Sink sink) throws IOException {
    if (runs.isEmpty()) {
      held.sort(ORDER);
      for (Ranked ranked : held) {
        sink.accept(ranked.row);
      }
      return;
    }
    spill();
    Queue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::ranked, ORDER));
    DataInputStream[] open = new DataInputStream[runs.size()];
    try {
      for (int i = 0; i < open.length; i++) {
        open[i] = new DataInputStream(new BufferedInputStream(Files.newInputStream(runs.get(i))));
        advance(open[i], heads);
      }
      for (long done = 1; done <= total; done++) {
        Head head = heads.remove();
        sink.accept(head.ranked.row);
        advance(head.run, heads);
        source.progress("Reading", done, total);
      }
    } finally {
      IOUtils.closeQuietly(open);
    }
  }

  private void spill() throws IOException {
    Path run = source.newScratchFile();
    held.sort(ORDER);
    try (var out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(run)))) {
      for (Ranked ranked : held) {
        Row row = ranked.row;
        // Lines have been rid of NUL, so it can stand between cells.
        byte[] cells = String.join("\0", row.cells()).getBytes(UTF_8);
        out.writeInt(ranked.group);
        out.writeDouble(ranked.position);

        out.writeLong(row.line());
        out.writeUTF(row.text().substring(0, Math.min(row.text().length(), TEXT_KEPT)));
        out.writeInt(cells.length);
        out.write(cells);
      }
      out.writeInt(-1);
    }
    runs.add(run);
    held.clear();
    bytes = 0;
  }

  private static void advance(DataInputStream run, Queue<Head> heads) throws IOException {
    int group = run.readInt();
    if (group >= 0) {
      heads.add(new Head(new Ranked(group, run.readDouble(), row(run)), run));
    }
  }

  private static Row row(DataInputStream run) throws IOException {
    long line = run.readLong();
    String text = run.readUTF();
    String cells = new String(run.readNBytes(run.readInt()), UTF_8);
    return new Row(line, text, List.of(cells.split("\0", -1)));
  }
}
