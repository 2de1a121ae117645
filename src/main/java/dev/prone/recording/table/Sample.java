package dev.prone.recording.table;

import dev.prone.recording.Refusal;
import dev.prone.recording.file.Lines;
import dev.prone.recording.file.Text;
import dev.prone.recording.table.Cells.Kind;
import dev.prone.support.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The start of a file cut up in one way, and what its rows of data look like. */
final class Sample {
  private static final int ROWS = 400;
  private static final int CHARACTERS = 1 << 21;
  private static final long WIDE_CHARACTERS = Math.min(8L * CHARACTERS, 3L * Limits.ROW_LENGTH);
  private static final int FEWEST_ROWS = 8;
  private static final int TYPICAL_ROWS = 40;
  private static final double PROSE = 0.75;

  /** Such as "1. Open", "Step 2: Wait" or "3.1 Close the valve". */
  private static final Pattern LIST_ITEM =
      Pattern.compile(
          "\\s*(?:\\p{L}+ )?\\(?(?:\\d\\.)?(\\d{1,3})(?:[.):]\\s+\\p{L}|\\s+\\p{L}+,? \\D+$)");

  private final Splitter splitter;
  private final List<Row> rows = new ArrayList<>();
  private final List<Row> typical = new ArrayList<>();
  private final List<Kind> kinds = new ArrayList<>();
  private final Map<Set<String>, List<String>> textRows = new HashMap<>();
  private final List<Row> last;
  private final double misfit;

  Sample(Text text, Splitter splitter) throws IOException {
    this.splitter = splitter;
    try (Lines lines = text.lines("Scanning")) {
      read(lines);
    }
    List<Row> plain = rows.stream().filter(row -> !row.isComment()).toList();
    last = plain.subList(Math.max(0, plain.size() - TYPICAL_ROWS), plain.size());
    findTypical();
    for (int column = 0; !typical.isEmpty() && column < model().cells().size(); column++) {
      kinds.add(commonest(column));
    }
    misfit = measureMisfit();
    rows.replaceAll(
        row -> !typical.isEmpty() && row.line() < model().line() ? withWholeNames(row) : row);
  }

  /** A header's row, with each name of several words in one cell. */
  Row withWholeNames(Row row) {
    return splitter instanceof Aligned aligned ? aligned.withWholeNames(row, model()) : row;
  }

  private void read(Lines lines) throws IOException {
    int plain = 0;
    long size = 0;
    long cells = 0;
    while (plain < ROWS
        && size < (plain < FEWEST_ROWS ? WIDE_CHARACTERS : CHARACTERS)
        && cells < (long) FEWEST_ROWS * Limits.COLUMNS) {
      String line = lines.next();
      if (line == null) {
        return;
      }
      Row row = splitter.row(line, lines);
      if (row.cells().size() > Limits.COLUMNS) {
        throw new Refusal(
            "Line %s has %s columns, and a table may have %s. Save it as a NumPy .npy file.",
            row.line(), row.cells().size(), Limits.COLUMNS);
      }
      if (!row.isComment() && reordersColumns(row)) {
        return;
      }
      if (row.used() > 0) {
        rows.add(row);
        plain += row.isComment() ? 0 : 1;
        size += row.text().length() + 16;
        cells += row.cells().size();
      }
    }
  }

  /** Whether it is the header of a second, joined file, whose rows would mislead. */
  private boolean reordersColumns(Row row) {
    if (row.used() < 2 || row.count(Kind.TEXT) < row.cells().size()) {
      return false;
    }
    List<String> earlier = textRows.putIfAbsent(Set.copyOf(row.cells()), row.cells());
    return earlier != null && !earlier.equals(row.cells());
  }

  /** The later rows of the width that holds the most values. */
  private void findTypical() {
    Map<Integer, Long> values = new TreeMap<>();
    List<Row> withValues = new ArrayList<>();
    for (Row row : last) {
      long count = row.cells().stream().filter(cell -> Cells.kind(cell).isValue()).count();
      if (count > 0) {
        values.merge(row.cells().size(), count, Long::sum);
        withValues.add(row);
      }
    }
    if (!values.isEmpty()) {
      int width = Collections.max(values.entrySet(), Map.Entry.comparingByValue()).getKey();
      withValues.removeIf(row -> row.cells().size() != width);
      typical.addAll(withValues.subList(withValues.size() / 2, withValues.size()));
    }
  }

  private Kind commonest(int column) {
    Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
    typical.forEach(row -> counts.merge(Cells.kind(row.cell(column)), 1, Integer::sum));
    counts.put(Kind.EMPTY, 0);
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  Splitter splitter() {
    return splitter;
  }

  /** All that are not blank, comments included. */
  List<Row> rows() {
    return rows;
  }

  List<Row> typical() {
    return typical;
  }

  /** One full row of data. */
  Row model() {
    return typical.get(0);
  }

  /** What each column mostly holds. Empty if no row holds a value. */
  List<Kind> kinds() {
    return kinds;
  }

  boolean isCutAt(char separator) {
    return splitter instanceof Delimited delimited && delimited.separator() == separator;
  }

  /** Whether the later rows all have the same number of cells. */
  boolean isEven() {
    return later().stream().allMatch(row -> row.cells().size() == kinds.size());
  }

  /**
   * Whether it is mostly words, in lines that are numbered or seldom have the same number of them.
   */
  boolean isProse() {
    if (!hasNumbers() || misfit < PROSE / 2) {
      return false;
    }
    long alike = later().stream().filter(row -> row.cells().size() == kinds.size()).count();
    List<Integer> numbers =
        last.stream()
            .map(row -> LIST_ITEM.matcher(row.text()))
            .filter(Matcher::lookingAt)
            .map(item -> Integer.valueOf(item.group(1)))
            .toList();
    long items =
        numbers.stream()
            .filter(n -> n == 1 || numbers.contains(n - 1) || numbers.contains(n - 2))
            .count();
    return (misfit > PROSE && alike * 3 < later().size() * 2L)
        || (splitter instanceof Aligned && !kinds.contains(Kind.TIME) && items * 2 >= last.size());
  }

  boolean hasNumbers() {
    return kinds.contains(Kind.NUMBER) || kinds.contains(Kind.QUANTITY);
  }

  /** The share of the text that this way of cutting leaves unexplained. */
  double misfit() {
    return misfit;
  }

  private double measureMisfit() {
    double stray = 0;
    double total = 1e-9;
    for (Row row : later()) {
      long length = ink(row.text());
      total += length;
      stray += row.cells().size() == kinds.size() ? 0 : length / 10.0;
      for (String cell : row.cells()) {
        stray += Cells.kind(cell) == Kind.TEXT ? ink(cell) : 0;
      }
    }
    return stray / total + (hasNumbers() ? 0 : 1);
  }

  private List<Row> later() {
    return last.subList(last.size() / 2, last.size());
  }

  private static long ink(String text) {
    return text.chars().filter(c -> c > ' ').count();
  }
}
