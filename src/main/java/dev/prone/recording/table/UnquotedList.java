package dev.prone.recording.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A column of lists whose items stand between the separators of a table of this width. */
record UnquotedList(int column, int width) {
  /** The column from which on the surplus cells of these rows are most alike. */
  static UnquotedList in(List<Row> rows, int width) {
    double[] unevenness = new double[width];
    for (Row row : rows) {
      int surplus = row.cells().size() - width;
      double[] upTo = new double[row.cells().size()];
      Arrays.setAll(upTo, i -> i == 0 ? 0 : upTo[i - 1] + distance(row.cell(i - 1), row.cell(i)));
      Arrays.setAll(unevenness, i -> unevenness[i] + upTo[i + surplus] - upTo[i]);
    }
    int best = width - 1;
    for (int i = best; i >= 0; i--) {
      best = unevenness[i] < unevenness[best] ? i : best;
    }
    return new UnquotedList(best, width);
  }

  /** From 0 to 1. */
  private static double distance(String one, String next) {
    if (one.matches(".*[)\\]}]") || next.matches("[(\\[{].*")) {
      return 1;
    }
    double a = Numeral.valueOf(one.replaceFirst("^[(\\[{]", ""));
    double b = Numeral.valueOf(next.replaceFirst("[)\\]}]$", ""));
    if (Double.isFinite(a + b)) {
      return a == b ? 0 : Math.abs(a - b) / (Math.abs(a) + Math.abs(b)) / 2;
    }
    return Cells.kind(one) == Cells.kind(next) ? 0 : 1;
  }

  /** With the list in one cell, which cannot pass for a number. */
  List<String> joined(List<String> cells) {
    List<String> whole = new ArrayList<>(cells);
    if (cells.size() > width) {
      List<String> items = whole.subList(column, column + 1 + cells.size() - width);
      String list = String.join(", ", items);
      items.clear();
      whole.add(column, list);
    }
    return whole;
  }
}
