package dev.prone.recording.table;

import dev.prone.recording.Lists;
import dev.prone.recording.table.Cells.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Cells between runs of white space. */
enum Aligned implements Splitter {
  /** A date and the time after it are one cell, and so are a name and its unit in brackets. */
  STAMPS(
      "\\d++[-/.]\\w++[-/.]\\d++ ++\\d++:\\S++(?: [AP]M\\b)?"
          + "|\\S++(?: [(\\[][^\\s\\d)\\]][^)\\]]*+[)\\]])?"),
  /** The same, but a date and a time are two. */
  WORDS("\\S++(?: [(\\[][^\\s\\d)\\]][^)\\]]*+[)\\]])?"),
  /** Only two spaces or a tab end a cell. */
  PHRASES("\\S++(?: \\S++)*+");

  private static final Pattern GAP = Pattern.compile(" +");

  private final Pattern cell;

  Aligned(String cell) {
    this.cell = Pattern.compile("\"[^\"]*+\"|" + cell);
  }

  @Override
  public List<String> split(String line) {
    return cell.matcher(line).results().map(found -> Cells.unquoted(found.group(), '"')).toList();
  }

  /** The cells with their places in the line. */
  private List<MatchResult> find(String line) {
    return cell.matcher(line).results().toList();
  }

  /**
   * The cells of a line that has blanks for some, each under the cell of a full line with which it
   * shares an edge. Null if they do not line up.
   */
  @Nullable List<String> under(String full, String line) {
    List<MatchResult> columns = find(full);
    List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
    int column = 0;
    for (MatchResult found : find(line)) {
      while (column < columns.size()
          && columns.get(column).start() != found.start()
          && columns.get(column).end() != found.end()) {
        column++;
      }
      if (column == columns.size()) {
        return null;
      }
      cells.set(column++, Cells.unquoted(found.group(), '"'));
    }
    // With single spaces throughout, cells that line up do so by chance.
    return line.contains("  ") || full.contains("  ") ? cells : null;
  }

  /**
   * A header's row with each name of several words in one cell, if its layout shows which words go
   * together. A name ends before two spaces, or else at an edge of the cells in these rows of data.
   */
  Row withWholeNames(Row row, List<Row> data) {
    String line = Cells.uncommented(row.text());
    int width = data.get(0).cells().size();
    int words = row.cells().size();
    if (row.count(Kind.TEXT) * 2 < words || (words <= width && !line.strip().contains("  "))) {
      return row;
    }
    List<MatchResult> cells = data.stream().flatMap(each -> find(each.text()).stream()).toList();
    Set<Integer> right = cells.stream().map(MatchResult::end).collect(Collectors.toSet());
    Set<Integer> left = cells.stream().map(c -> c.start() - 1).collect(Collectors.toSet());
    // The words above a date and its clock are one name, however far apart.
    List<MatchResult> stamps =
        cells.stream().limit(width).filter(c -> c.group().contains(":")).toList();
    Predicate<MatchResult> aboveStamp =
        gap -> stamps.stream().anyMatch(c -> gap.start() > c.start() && gap.end() + 2 < c.end());
    IntPredicate either = at -> right.contains(at) || left.contains(at);
    List<String> layouts = new ArrayList<>();
    for (IntPredicate edge :
        List.<IntPredicate>of(at -> false, right::contains, left::contains, either)) {
      layouts.add(
          GAP.matcher(line)
              .replaceAll(
                  gap -> aboveStamp.test(gap) ? " " : edge.test(gap.start()) ? "  " : gap.group()));
    }
    // Row labels may do without a name.
    int fewest =
        line.length() - line.stripLeading().length() >= cells.get(0).end() ? width - 1 : width;
    return Lists.with(layouts, line).stream()
        .map(PHRASES::split)
        .filter(names -> names.size() < words && names.size() >= fewest && names.size() <= width)
        .map(names -> row.with(Lists.join(Collections.nCopies(width - names.size(), ""), names)))
        .findFirst()
        .orElse(row);
  }
}
