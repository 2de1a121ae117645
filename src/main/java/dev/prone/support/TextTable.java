package dev.prone.support;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Columns of text for the terminal. */
@Internal
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... headings) {
    rows.add(List.of(headings));
  }

  public void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(cell -> printable(cell.toString())).toList());
  }

  public void print(PrintWriter out) {
    print(out, "", Integer.MAX_VALUE);
  }

  /** Indented, with all columns but the first set to the right. */
  public void printFigures(PrintWriter out) {
    print(out, "  ", 1);
  }

  private void print(PrintWriter out, String indent, int firstOnTheRight) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, column -> Math.max(widths[column], row.get(column).length()));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.append(column < firstOnTheRight ? cell + padding : padding + cell).append("  ");
      }
      out.println(line.toString().stripTrailing());
    }
  }

  /** Keeps a name from moving the terminal's cursor. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}
