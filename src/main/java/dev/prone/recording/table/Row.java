package dev.prone.recording.table;

import dev.prone.recording.Remarks;
import dev.prone.recording.file.Lines;
import dev.prone.recording.table.Cells.Kind;
import java.util.ArrayList;
import java.util.List;

/** The trimmed cells of one row of a table, and the line on which it starts. */
record Row(long line, String text, List<String> cells) implements Remarks.Line {
  /** Empty beyond the end of a short row. */
  String cell(int index) {
    return index < cells.size() ? cells.get(index) : "";
  }

  String cell(Column column) {
    return cell(column.index());
  }

  /** The number of cells up to the last that holds anything. */
  int used() {
    int used = cells.size();
    while (used > 0 && cells.get(used - 1).isEmpty()) {
      used--;
    }
    return used;
  }

  Row with(List<String> others) {
    return new Row(line, text, others);
  }

  /** Its cells in these columns, each in its usual spelling. */
  List<String> key(List<Column> columns) {
    List<String> key = new ArrayList<>(columns.size());
    columns.forEach(column -> key.add(column.labels().usual(cell(column))));
    return key;
  }

  /** NaN if the cell holds none. */
  double number(Column column) {
    return Numeral.valueOf(cell(column));
  }

  long count(Kind kind) {
    return cells.stream().filter(cell -> Cells.kind(cell) == kind).count();
  }

  boolean isComment() {
    return Lines.isComment(text);
  }
}
