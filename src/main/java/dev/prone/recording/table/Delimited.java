package dev.prone.recording.table;

import dev.prone.recording.file.Lines;
import dev.prone.support.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Cells between separators. Parsed a row at a time, so a stray quote cannot swallow the file. */
final class Delimited implements Splitter {
  private static final int MAX_LINES_IN_A_ROW = 30;

  private final char separator;
  private final CSVFormat format;
  private final @Nullable UnquotedList list;

  Delimited(char separator, @Nullable UnquotedList list) {
    this.list = list;
    this.separator = separator;
    format =
        CSVFormat.DEFAULT.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(true).get();
  }

  char separator() {
    return separator;
  }

  @Override
  public List<String> split(String line) {
    List<String> cells = line.indexOf('"') < 0 ? null : parse(line);
    return cells == null ? cut(line) : cells;
  }

  @Override
  public Row row(String line, Lines lines) throws IOException {
    long number = lines.number();
    String text = line.indexOf('"') < 0 || Lines.isComment(line) ? null : line;
    for (int more = 0; text != null && text.length() <= Limits.ROW_LENGTH; more++) {
      List<String> cells = parse(text);
      if (cells != null) {
        lines.skip(more);
        return new Row(number, text, cells);
      }
      String next = more < MAX_LINES_IN_A_ROW ? lines.peek(more) : null;
      text = next == null ? null : text + "\n" + next;
    }
    return Splitter.super.row(line, lines);
  }

  /** Null if the quotes do not make one whole row. */
  private @Nullable List<String> parse(String text) {
    try (CSVParser parser = CSVParser.parse(text, format)) {
      List<CSVRecord> records = parser.getRecords();
      return records.size() == 1 ? whole(records.get(0).stream().map(Cells::trim).toList()) : null;
    } catch (IOException | UncheckedIOException e) {
      return null;
    }
  }

  /**
   * For a line with no quotes to honour, where setting up a parser would cost more than all the
   * rest.
   */
  private List<String> cut(String line) {
    List<String> cells = new ArrayList<>();
    for (int start = 0, end; start <= line.length(); start = end + 1) {
      end = line.indexOf(separator, start);
      end = end < 0 ? line.length() : end;
      // Some databases put each cell in single quotes.
      cells.add(Cells.unquoted(Cells.trim(line.substring(start, end)), '\''));
    }
    return whole(cells);
  }

  private List<String> whole(List<String> cells) {
    return list == null ? cells : list.joined(cells);
  }
}
