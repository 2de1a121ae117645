package dev.prone.recording.table;

import dev.prone.format.input.StateWords;
import dev.prone.recording.file.Ascii;
import dev.prone.recording.file.Lines;
import dev.prone.recording.time.Stamp;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What the text of a cell is. */
final class Cells {
  enum Kind {
    EMPTY,
    NUMBER,
    /** A number with its unit. */
    QUANTITY,
    TIME,
    TEXT;

    boolean isValue() {
      return this != EMPTY && this != TEXT;
    }
  }

  private static final Set<String> MISSING =
      Set.of(
          "na",
          "n/a",
          "n.a.",
          "n.a",
          "<na>",
          "nan",
          "-nan",
          "+nan",
          "nan(ind)",
          "-nan(ind)",
          "nat",
          "null",
          "(null)",
          "<null>",
          "\\n",
          "none",
          "nil",
          "missing",
          "undefined",
          "unknown",
          "unavailable",
          "no data",
          "nodata",
          "n/d",
          "nd",
          "n.d.",
          "mm",
          "k.a.",
          "1.#qnan",
          "-1.#ind");

  private static final String FILLERS = "-–—*?.:=_/#";

  private static final Pattern COMMENT_MARKS = Pattern.compile("^\\s*[#/%]+");

  private Cells() {}

  static Kind kind(String cell) {
    if (isMissing(cell)) {
      return Kind.EMPTY;
    }
    Numeral numeral = Numeral.parse(cell);
    if (numeral != null) {
      return numeral.unit().isEmpty() ? Kind.NUMBER : Kind.QUANTITY;
    }
    return Stamp.parse(cell) == null ? Kind.TEXT : Kind.TIME;
  }

  /** 1 or 0 for a word such as open or closed; otherwise NaN. */
  static double state(String cell) {
    return StateWords.parse(Ascii.of(cell));
  }

  /** Whether it is empty, or one of the usual ways to say so. */
  static boolean isMissing(String cell) {
    if (cell.isEmpty()) {
      return true;
    }
    char last = cell.charAt(cell.length() - 1);
    if (last >= '0' && last <= '9') {
      return false;
    }
    return MISSING.contains(cell.toLowerCase(Locale.ROOT))
        || Lines.SHEET_ERROR.matcher(cell).matches()
        || cell.chars().allMatch(c -> FILLERS.indexOf(c) >= 0);
  }

  /** Also of no-break spaces, which {@link String#strip} keeps. */
  static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && Ascii.isSpace(cell.charAt(start))) {
      start++;
    }
    while (end > start && Ascii.isSpace(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** With spaces for the marks of a comment, so that its words keep their places. */
  static String uncommented(String line) {
    return Lines.isComment(line)
        ? COMMENT_MARKS.matcher(line).replaceFirst(marks -> " ".repeat(marks.end()))
        : line;
  }

  static String unquoted(String text, char quote) {
    int last = text.length() - 1;
    boolean quoted = last > 0 && text.charAt(0) == quote && text.charAt(last) == quote;
    return quoted ? trim(text.substring(1, last)) : text;
  }
}
