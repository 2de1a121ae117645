package dev.prone.recording.table;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Lines;
import dev.prone.recording.table.Cells.Kind;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over the data rows of a table, with each cell under its column. */
public final class Rows {
  interface Sink {
    void accept(Row row) throws IOException;
  }

  public static final String NO_READING = "Left out # row(s) with no reading";

  private final Table table;

  private final Remarks remarks;
  private final Splitter splitter;
  private final List<String> names;
  private final Set<String> nameSet;
  private final BitSet nameOpenings = new BitSet();
  private final Set<String> wordsOfNames = new HashSet<>();
  private final Set<String> headingLines = new HashSet<>();
  private final long lastAbove;
  private final boolean oneColumn;

  /** Where each column is since a second header changed their order. Empty until one does. */
  private List<Integer> places = List.of();

  private int width;

  Rows(Table table, Remarks remarks) {
    this.table = table;

    this.remarks = remarks;
    splitter = table.sample().splitter();
    names = table.heading().names();
    nameSet = new HashSet<>(table.heading().header() == null ? List.of() : names);
    nameSet.removeIf(name -> Cells.kind(name) != Kind.TEXT);
    nameSet.forEach(name -> nameOpenings.set(name.charAt(0)));
    nameSet.forEach(name -> wordsOfNames.addAll(Aligned.WORDS.split(name)));
    width = names.size();
    oneColumn = table.hasOneColumn();
    List<Row> above = table.heading().above();
    above.forEach(row -> headingLines.add(row.text()));
    lastAbove = above.isEmpty() ? 0 : above.get(above.size() - 1).line();
  }

  /** Hands over the first rows. */
  void scan(String task, long most, Sink sink) throws IOException {
    long spacing = oneColumn ? spacing() : 0;
    long blanks = 0;
    long left = most;
    try (Lines lines = table.text().lines(task)) {
      for (String line; left > 0 && (line = lines.next()) != null; ) {
        Row row = line.isBlank() ? null : data(splitter.row(line, lines));
        if (row != null) {
          // In a table of one column, a blank line is a row whose only cell is empty.
          for (long empty = oneColumn ? (blanks + 1) / spacing - 1 : 0; empty > 0; empty--) {
            sink.accept(new Row(row.line() - spacing * empty, "", List.of()));
          }
          sink.accept(row);
          left--;
        }
        blanks = line.isBlank() ? blanks + 1 : 0;
      }
    }
    if (spacing > 1) {
      remarks.say("Blank lines follow every row, so they were taken as spacing, not as values.");
    }
  }

  /** The lines that each row takes: 2 in a file that is double-spaced from its header on. */
  private long spacing() {
    List<Row> all = table.sample().rows();
    List<Row> body = all.subList(Math.max(0, table.heading().above().size() - 1), all.size());
    return IntStream.range(1, body.size() > 2 ? body.size() : 0)
        .mapToLong(i -> body.get(i).line() - body.get(i - 1).line())
        .min()
        .orElse(1);
  }

  /** Null, and counted, if the row holds no data. */
  private @Nullable Row data(Row row) {
    if (row.line() <= lastAbove) {
      return null;
    }
    boolean comment = row.isComment();
    Row header = comment ? null : asHeader(row);
    if (header != null) {
      follow(header);
    } else if (comment || headingLines.contains(row.text())) {
      remarks.tally("Passed over # comment or title line(s) among the data", row);
    } else {
      Row fitted = fit(row);
      return fitted == null || places.isEmpty()
          ? fitted
          : fitted.with(places.stream().map(at -> at < 0 ? "" : fitted.cell(at)).toList());
    }
    return null;
  }

  /** Null unless the row is one. */
  private @Nullable Row asHeader(Row row) {
    boolean worded =
        splitter instanceof Aligned
            && row.cells().stream().anyMatch(cell -> wordsOfNames.contains(cell));
    Row named = worded ? table.sample().withWholeNames(row) : row;
    return isAnotherHeader(named) ? named : null;
  }

  /** Joined files repeat their header, not always with the same columns. */
  private boolean isAnotherHeader(Row row) {
    int known = 0;
    for (String cell : row.cells()) {
      // Hashing every cell of a file would slow its reading.
      known +=
          nameOpenings.get(cell.isEmpty() ? 0 : cell.charAt(0)) && nameSet.contains(cell) ? 1 : 0;
    }
    return known > 0
        && known * 2 >= nameSet.size()
        && row.cells().stream()
            .noneMatch(cell -> !names.contains(cell) && Cells.kind(cell).isValue());
  }

  private void follow(Row header) {
    Row first = table.heading().header();
    boolean same = first != null && first.cells().equals(header.cells());
    width = same ? names.size() : header.cells().size();
    places = same ? List.of() : names.stream().map(header.cells()::indexOf).toList();
    remarks.tally("Passed over # further header(s)", header);
    for (String name : header.cells()) {
      if (!same && !name.isEmpty() && !nameSet.contains(name)) {
        remarks.tally(
            "Left out # column(s) that the first header lacks",
            "line " + header.line(),
            Remarks.quote(name));
      }
    }
  }

  private @Nullable Row fit(Row row) {
    int used = row.used();
    if (used == 0 && oneColumn) {
      return row;
    }
    if (used == 0) {
      remarks.tally(NO_READING, "line " + row.line(), "");
      return null;
    }
    // A note in the last column may well hold the separator.
    if (used > width && table.kind(width - 1) != Kind.TEXT) {
      remarks.reject(
          Reason.WRONG_WIDTH, "Left out # row(s) with more cells than there are columns", row);
      return null;
    }
    if (row.cells().size() >= Math.min(width, table.sample().model().used())) {
      return row;
    }
    if (splitter instanceof Aligned aligned) {
      List<String> cells = aligned.under(table.sample().model().text(), row.text());
      if (cells == null) {
        remarks.reject(
            Reason.WRONG_WIDTH,
            "Left out # short row(s) that cannot be lined up with the columns",
            row);
      }
      return cells == null ? null : row.with(cells);
    }
    remarks.tally("Took the last cells as missing in # short row(s)", row);
    return row;
  }
}
