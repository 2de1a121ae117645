package dev.prone.recording.table;

import dev.prone.recording.Lists;
import dev.prone.recording.table.Cells.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
   * together: the names are flush with the cells of a full row of data, or have two spaces between
   * them.
   */
  Row withWholeNames(Row row, Row data) {
    String line = Cells.uncommented(row.text());
    List<MatchResult> columns = find(data.text());
    int words = row.cells().size();
    List<String> phrases = PHRASES.split(line);
    List<String> unlabelled =
        line.startsWith("  ") && line.strip().contains("  ")
            ? Lists.join(List.of(""), phrases)
            : phrases;
    return Stream.of(flush(line, columns, false), flush(line, columns, true), phrases, unlabelled)
        .filter(names -> names.size() == columns.size() && row.count(Kind.TEXT) * 2 >= words)
        .findFirst()
        // Row labels may do without a name, but the place of a comment's mark is none.
        .filter(names -> names.size() < words || (names.get(0).isEmpty() && !row.isComment()))
        .map(row::with)
        .orElse(row);
  }

  /** The line cut at each column's left or right edge. Empty unless its names meet those edges. */
  private static List<String> flush(String line, List<MatchResult> columns, boolean left) {
    List<String> names = new ArrayList<>();
    int width = columns.size();
    String padded = line + " ".repeat(columns.get(width - 1).end() + 1);
    for (int i = 0, from = 0; i < width; i++) {
      MatchResult column = columns.get(i);
      int to =
          !left ? column.end() : i + 1 < width ? columns.get(i + 1).start() - 1 : line.length();
      String name = padded.substring(from, Math.max(from, to)).strip();
      // Above a date and its clock, the words may stand anywhere.
      boolean free = column.group().contains(":") || (i == 0 && name.isEmpty());
      boolean meets =
          padded.charAt(left ? column.start() : column.end() - 1) > ' ' && !name.contains("  ");
      if (!(free || meets) || padded.charAt(to) > ' ') {
        return List.of();
      }
      names.add(Cells.unquoted(name.replaceAll(" +", " "), '"'));
      from = to;
    }
    return left || line.stripTrailing().length() <= columns.get(width - 1).end()
        ? names
        : List.of();
  }
}
