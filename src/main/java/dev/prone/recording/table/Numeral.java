package dev.prone.recording.table;

import dev.prone.format.input.Numbers;
import dev.prone.format.input.StateWords;
import dev.prone.recording.file.Ascii;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people and spreadsheets write it.
 *
 * @param value with a doubtful mark taken as the decimal mark
 * @param mark the decimal mark that the text shows or implies, or {@link #NO_MARK}
 * @param doubtful whether the mark could as well set off thousands, as in 1,234
 * @param unit what follows the digits, such as °C
 */
record Numeral(double value, char mark, boolean doubtful, String unit) {
  static final char NO_MARK = ' ';

  private static final int LONGEST = 80;
  private static final Pattern WRITTEN =
      Pattern.compile(
          """
          (?<open>\\()? (?<sign>[-+])? (?:[$€£¥]\\ ?)?
          (?<digits>[.,]?\\d(?:[\\d.,]|['\\ ](?=\\d))*+) (?:[eEdD](?<exponent>[-+]?\\d+))?
          (?<minus>-)? (?<close>\\))?
          (?<unit>\\ ?[%‰°℃℉€$\\p{L}][°%/²³·\\p{L}]{0,11} | \\ [\\p{L}][\\p{L}/^\\d]{1,11})?
          """,
          Pattern.COMMENTS);
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([.,' ])\\d{3}(\\1\\d{3})*");

  /** Null if the cell holds no number. */
  static @Nullable Numeral parse(String cell) {
    double value = Numbers.parse(cell);
    if (!Double.isNaN(value)) {
      int point = cell.indexOf('.');
      return new Numeral(value, point < 0 ? NO_MARK : '.', isDoubtful(cell, point), "");
    }
    if (cell.length() > LONGEST) {
      return null;
    }
    Matcher parts = WRITTEN.matcher(Ascii.of(cell));
    return parts.matches() ? written(parts) : word(cell.toLowerCase(Locale.ROOT));
  }

  /** NaN if the cell holds no number. */
  static double valueOf(String cell) {
    Numeral numeral = parse(cell);
    return numeral == null ? Double.NaN : numeral.value();
  }

  /** Its value in a column that has this decimal mark. */
  double in(char decimalMark) {
    return doubtful && mark != decimalMark ? Math.rint(value * 1000) : value;
  }

  private static boolean isDoubtful(String digits, int mark) {
    if (mark <= 0 || mark != digits.length() - 4) {
      return false;
    }
    int start = Character.isDigit(digits.charAt(0)) ? 0 : 1;
    return mark > start
        && mark - start <= 3
        && digits.charAt(start) != '0'
        && digits.indexOf('e') < 0
        && digits.indexOf('E') < 0;
  }

  private static @Nullable Numeral word(String word) {
    return switch (word) {
      case "inf", "+inf", "infinity", "+infinity", "∞" -> whole(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity", "-∞" -> whole(Double.NEGATIVE_INFINITY);
      default -> {
        double state = StateWords.parseBoolean(word);
        yield Double.isNaN(state) ? null : whole(state);
      }
    };
  }

  private static Numeral whole(double value) {
    return new Numeral(value, NO_MARK, false, "");
  }

  private static @Nullable Numeral written(Matcher parts) {
    String digits = parts.group("digits");
    int at = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    char mark = at < 0 ? NO_MARK : digits.charAt(at);
    if (at >= 0 && digits.indexOf(mark) < at) {
      // A mark that comes twice sets off thousands, so the other is the decimal mark.
      mark = mark == '.' ? ',' : '.';
      at = -1;
    }
    String whole = at < 0 ? digits : digits.substring(0, at);
    boolean grouped = !whole.chars().allMatch(Character::isDigit);
    boolean bracketed = parts.group("open") != null;
    if ((grouped && !GROUPED.matcher(whole).matches())
        || bracketed != (parts.group("close") != null)) {
      return null;
    }
    String exponent = parts.group("exponent");
    double value =
        Numbers.parse(
            (grouped ? whole.replaceAll("\\D", "") : whole)
                + (at < 0 ? "" : "." + digits.substring(at + 1))
                + (exponent == null ? "" : "e" + exponent));
    boolean negative = bracketed || "-".equals(parts.group("sign")) || parts.group("minus") != null;
    boolean doubtful = !grouped && exponent == null && isDoubtful(digits, at);
    String unit = parts.group("unit") == null ? "" : parts.group("unit").strip();
    return Double.isNaN(value)
        ? null
        : new Numeral(negative ? -value : value, mark, doubtful, unit);
  }
}
