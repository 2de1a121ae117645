package dev.prone.recording.table;

import dev.prone.recording.table.Cells.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds where a table's data begins, and which of the rows above it names the columns. */
final class Heading {
  /** The most that a heading adds to a misfit. */
  static final double NO_HEADER = 0.15;

  private static final Pattern UNIT =
      Pattern.compile(
          "[(\\[].*[)\\]]|[°%].*|\\S{1,6}/\\S{1,8}|TS|RN|Avg|Smp|Tot|Min|Max|\\d+[sdn]"
              + "|(?i:deg.*|volts?|units?|sec|min|hr|ft|bar|rpm|psi|ppm|ppb|lux|pct|hh:mm.*|yyyy.+)"
              + "|[kMmµuhc]?(m|s|g|V|A|W|Wh|Pa|Hz|N|J|L|K|C|F)");

  /** A row of values this far above the names is part of a title, such as its date. */
  private static final int TITLE_REACH = 20;

  private final Sample sample;
  private final List<Kind> kinds;
  private final int used;
  private final List<Row> above;
  private final @Nullable Row header;

  Heading(Sample sample) {
    this.sample = sample;
    kinds = sample.kinds();
    used = sample.typical().stream().mapToInt(Row::used).max().orElse(0);
    above = sample.rows().subList(0, start());
    Row best = null;
    for (Row row : above) {
      best = couldName(row) && (best == null || merit(row) >= merit(best)) ? row : best;
    }
    header = best;
  }

  /** The rows before the data, the header among them. */
  List<Row> above() {
    return above;
  }

  @Nullable Row header() {
    return header;
  }

  /** What counts against this way of cutting the file, on the scale of {@link Sample#misfit}. */
  double misfit() {
    if (header == null) {
      return NO_HEADER;
    }
    return header.cells().size() < used ? NO_HEADER / 3 : 0;
  }

  /** Whether the header has a name for each column, and is not prose, "Temp,°C" or "a;b,c". */
  boolean namesEveryColumn() {
    return header != null
        && header.cells().size() == kinds.size()
        && !header.text().contains(", ")
        && header.count(Kind.TEXT) == kinds.size()
        && header.cells().stream()
            .noneMatch(UNIT.asMatchPredicate().or(c -> c.matches(".*[;|\t].*")));
  }

  /** The header, or else the row above the data if it has the look of one that is too short. */
  @Nullable Row headerOfAnyWidth() {
    if (header != null || above.isEmpty()) {
      return header;
    }
    Row last = above.get(above.size() - 1);
    boolean names = last.count(Kind.TEXT) == last.cells().size() && !last.text().contains(", ");
    boolean noTitle = !sample.isEven() || last.cells().stream().anyMatch(Heading::namesTime);
    return names && noTitle && last.used() > 1 ? last : null;
  }

  /** One for each column; empty where it has none. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    if (header != null) {
      if (header.cells().size() == used - 1 && hasRowLabels(header)) {
        names.add("");
      }
      names.addAll(header.cells());
      completeFromOtherRows(names, header);
    }
    while (names.size() < kinds.size()) {
      names.add("");
    }
    return names;
  }

  private int start() {
    List<Row> rows = sample.rows();
    int start = 0;
    boolean named = false;
    while (start < rows.size()
        && !(isData(rows.get(start))
            && ((named && !isTooWide(rows.get(start))) || !isInTitle(start)))) {
      named |= couldName(rows.get(start++));
    }
    while (start > 0 && isDamagedData(start - 1)) {
      start--;
    }
    return start;
  }

  private boolean isTooWide(Row row) {
    return row.used() > kinds.size();
  }

  private boolean isData(Row row) {
    boolean fits =
        sample.splitter() instanceof Aligned
            ? row.cells().size() == kinds.size()
            : row.cells().size() * 2 > used;
    return fits
        && !row.isComment()
        && agreeing(row) > 0
        && clashing(row) == 0
        && !isNumberedHeader(row);
  }

  private boolean isInTitle(int index) {
    List<Row> rows = sample.rows();
    int data = 0;
    for (Row row : rows.subList(index, Math.min(rows.size(), index + TITLE_REACH))) {
      if (isData(row)) {
        // A label before numbers, where the data has none, is a setting.
        boolean labelled = Cells.kind(row.cell(0)) == Kind.TEXT && kinds.get(0) != Kind.TEXT;
        data += labelled || isTooWide(row) ? 0 : 1;
      } else if (used > 1 && couldName(row) && agreeing(row) == 0 && row.used() >= used) {
        return data < 3 && row.line() < sample.model().line();
      }
    }
    return false;
  }

  /** A first row of data with a bad cell must not pass for a heading. */
  private boolean isDamagedData(int index) {
    Row row = sample.rows().get(index);
    if (row.isComment() || isNumberedHeader(row)) {
      return false;
    }
    int time = kinds.indexOf(Kind.TIME);
    if (time >= 0 && row.used() > time + 1 && Cells.kind(row.cell(time)) == Kind.TIME) {
      return true;
    }
    return agreeing(row) > 0
        && agreeing(row) >= clashing(row)
        && row.cells().stream().noneMatch(Heading::namesTime)
        && sample.rows().subList(0, index).stream().anyMatch(this::couldName);
  }

  /** What pandas writes for columns that have no names: 0, 1, 2, …. */
  private boolean isNumberedHeader(Row row) {
    int first = row.cell(0).isEmpty() ? 1 : 0;
    return row.line() == 1
        && row.used() > 1
        && IntStream.range(first, row.used()).allMatch(i -> row.cell(i).equals("" + (i - first)))
        && (first == 1 || sample.typical().stream().allMatch(r -> r.cell(0).contains(".")));
  }

  private long agreeing(Row row) {
    return valueColumns().filter(i -> Cells.kind(row.cell(i)) == kinds.get(i)).count();
  }

  private long clashing(Row row) {
    return valueColumns().filter(i -> !Cells.isMissing(row.cell(i))).count() - agreeing(row);
  }

  private IntStream valueColumns() {
    return IntStream.range(0, kinds.size()).filter(i -> kinds.get(i).isValue());
  }

  private boolean couldName(Row row) {
    boolean prose =
        (row.isComment() && row.text().matches(".*(: |=|```).*"))
            || (sample.splitter() instanceof Aligned && row.text().matches("[^:]*: [^:]*"));
    int size = row.cells().size();
    boolean fits =
        size >= used - 1 && (size <= kinds.size() || sample.splitter() instanceof Delimited);
    long filled = size - row.count(Kind.EMPTY);
    boolean metadata = isTooWide(row) && row.count(Kind.NUMBER) * 2 > filled;
    return fits
        && !prose
        && !metadata
        && !row.text().startsWith("sep=")
        && filled * 2 >= valueColumns().count()
        && (clashing(row) > 0 || isNumberedHeader(row));
  }

  /** Names differ from each other, are not units or numbers, and often include the time's. */
  private double merit(Row row) {
    Set<String> seen = new HashSet<>();
    double merit = row.isComment() ? -0.5 : 0;
    for (String cell : row.cells().subList(0, Math.min(row.cells().size(), kinds.size()))) {
      if (!cell.isEmpty() && !UNIT.matcher(cell).matches()) {
        boolean fresh = seen.add(cell);
        merit += (Cells.kind(cell) == Kind.TEXT ? 1 : 0.25) * (fresh ? 1 : 0.5);
      }
    }
    // "Time, 18:30" is a note on the file, and not a header.
    boolean namesTime =
        seen.stream().anyMatch(Heading::namesTime)
            && seen.stream().noneMatch(cell -> Cells.kind(cell) == Kind.TIME);
    // Pandas leaves its row numbers without a name.
    merit += row.cell(0).isEmpty() && kinds.get(0) == Kind.NUMBER && hasRowLabels(row) ? 1 : 0;
    return merit + (namesTime ? 1.5 : 0) - (row.used() > kinds.size() ? 1 : 0);
  }

  private static boolean namesTime(String cell) {
    return Vocabulary.TIME.has(cell);
  }

  /** R writes one name fewer than there are columns, and the first is the one without. */
  private boolean hasRowLabels(Row names) {
    if (kinds.get(0) != Kind.NUMBER) {
      return kinds.get(0) != Kind.TIME || !namesTime(names.cell(0));
    }
    List<String> labels = sample.typical().stream().map(row -> row.cell(0)).toList();
    return labels.stream().allMatch(label -> label.matches("\\d{1,9}"))
        && new HashSet<>(labels).size() == labels.size();
  }

  /**
   * Names that repeat take the row beside them that tells them apart, and a blank first one the
   * name below it.
   */
  private void completeFromOtherRows(List<String> names, Row chosen) {
    int index = above.indexOf(chosen);
    if (repeats(names) > 0) {
      for (int other : new int[] {index - 1, index + 1}) {
        if (other >= 0 && other < above.size() && above.get(other).cells().size() == names.size()) {
          List<String> joined = new ArrayList<>(names);
          join(joined, above.get(other), other < index);
          if (repeats(joined) < repeats(names)) {
            Collections.copy(names, joined);
            return;
          }
        }
      }
    } else if (names.get(0).isEmpty() && index + 1 < above.size()) {
      Row below = above.get(index + 1);
      names.set(0, below.used() == 1 ? below.cell(0) : "");
    }
  }

  private static int repeats(List<String> names) {
    List<String> given = names.stream().filter(name -> !name.isEmpty()).toList();
    return given.size() - new HashSet<>(given).size();
  }

  private static void join(List<String> names, Row other, boolean isGroup) {
    String part = "";
    for (int i = 0; i < names.size(); i++) {
      part = other.cell(i).isEmpty() && isGroup ? part : other.cell(i);
      if (!namesTime(names.get(i))) {
        names.set(i, (isGroup ? part + " " + names.get(i) : names.get(i) + " " + part).strip());
      }
    }
  }
}
