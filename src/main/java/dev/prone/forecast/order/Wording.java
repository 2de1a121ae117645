package dev.prone.forecast.order;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.Digits;
import java.util.ArrayList;
import java.util.List;

/** Patterns in plain words. */
final class Wording {
  static final String NO_CHANGE = "no change";
  static final String TOO_MANY_GAPS = "too many gaps to tell";
  static final String TOO_FEW_CHANGES = "too few changes to tell";

  private static final List<String> COUNTS =
      List.of("two", "three", "four", "five", "six", "seven", "eight", "nine");

  private static final double MINUTE = 60;
  private static final double HOUR = 60 * MINUTE;
  private static final double DAY = 24 * HOUR;
  private static final double YEAR = 365.25 * DAY;

  private Wording() {}

  static String summary(List<Cycle> cycles, boolean drift, boolean memory) {
    List<String> parts = new ArrayList<>();
    List<String> periods = cycles.stream().map(Cycle::label).toList();
    if (periods.size() == 1) {
      parts.add("one cycle, of " + periods.get(0));
    } else if (periods.size() > 1) {
      int count = periods.size();
      parts.add(
          (count - 2 < COUNTS.size() ? COUNTS.get(count - 2) : count)
              + " cycles, of "
              + joined(periods, " and "));
    }
    if (drift) {
      parts.add("a slow drift");
    }
    if (memory) {
      parts.add("a short memory");
    }
    return parts.isEmpty()
        ? "no pattern above chance"
        : joined(parts, cycles.isEmpty() ? " and " : ", and ");
  }

  private static String joined(List<String> parts, String beforeLast) {
    int last = parts.size() - 1;
    return last == 0
        ? parts.get(0)
        : String.join(", ", parts.subList(0, last)) + beforeLast + parts.get(last);
  }

  /** So many steps, by the clock of this row. */
  static String period(double steps, TimedRow row) {
    double time = steps * row.step();
    if (Double.isNaN(row.time()) || !Double.isFinite(time)) {
      return rounded(steps) + " steps";
    }
    if (!row.dated()) {
      return rounded(time) + " time units";
    }
    if (time < 1) {
      return rounded(1000 * time) + " ms";
    }
    if (time < 1.5 * MINUTE) {
      return rounded(time) + " s";
    }
    if (time < 1.5 * HOUR) {
      return rounded(time / MINUTE) + " min";
    }
    if (time < 2.5 * DAY) {
      return rounded(time / HOUR) + " h";
    }
    return time < 1.5 * YEAR ? rounded(time / DAY) + " days" : rounded(time / YEAR) + " years";
  }

  /** To two digits if that is within 1%, which is about how well a period is known; else three. */
  private static String rounded(double value) {
    return Digits.text(value, Math.abs(Digits.round(value, 2) - value) <= 0.01 * value ? 2 : 3);
  }
}
