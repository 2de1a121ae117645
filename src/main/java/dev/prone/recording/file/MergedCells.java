package dev.prone.recording.file;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * A sheet's cells that span several rows, as a date does the hours of its day. Only the first row
 * stores the value, and the library does not tell of the others.
 */
final class MergedCells {

  /** A cell's text, and the last row that it spans, from 0. */
  private record Span(String text, int lastRow) {}

  private final Queue<CellRangeAddress> coming =
      new PriorityQueue<>(Comparator.comparingInt(CellRangeAddress::getFirstRow));
  private final Map<Integer, Span> spansByColumn = new HashMap<>();

  MergedCells(List<String> ranges) {
    ranges.forEach(range -> coming.add(CellRangeAddress.valueOf(range)));
  }

  /**
   * Gives a row the texts of the cells that reach down into it. Rows must come in order. A row with
   * no number is left alone, since a name that spans two rows of a header is meant only once.
   *
   * @param index of the row, from 0
   */
  void fill(int index, List<String> row, boolean hasNumber) {
    while (!coming.isEmpty() && coming.element().getFirstRow() <= index) {
      CellRangeAddress range = coming.remove();
      int column = range.getFirstColumn();
      if (range.getFirstRow() == index && column < row.size()) {
        spansByColumn.put(column, new Span(row.get(column), range.getLastRow()));
      }
    }
    spansByColumn.values().removeIf(span -> span.lastRow() < index);
    if (hasNumber) {
      spansByColumn.forEach(
          (column, span) -> {
            while (row.size() <= column) {
              row.add("");
            }
            row.set(column, span.text());
          });
    }
  }
}
