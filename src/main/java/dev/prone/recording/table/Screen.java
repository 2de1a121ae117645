package dev.prone.recording.table;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Takes the missing values out of one channel, and watches for others that look like such. */
final class Screen {
  private static final Set<Double> CODES =
      Set.of(
          -200.0,
          -127.0,
          32767.0,
          -32767.0,
          -32768.0,
          65535.0,
          4294967295.0,
          6999.0,
          -6999.0,
          7999.0,
          -7999.0,
          -888.0,
          -8888.0,
          8888.0,
          -999.25);
  private static final double HUGE = 1e30;
  private static final int MAX_SUSPECTS = 16;

  private final String name;
  private final MissingValues.Rule missing;
  private final Map<Double, Long> hits = new TreeMap<>();
  private final Map<Double, Long> suspects = new TreeMap<>();
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private long count;

  Screen(String name, MissingValues.Rule missing) {
    this.name = name;
    this.missing = missing;
  }

  /** The value, or NaN if it is listed as missing. */
  double pass(double value) {
    if (Double.isNaN(value)) {
      return value;
    }
    if (missing.hasNumber(value)) {
      hits.merge(value, 1L, Long::sum);
      return Double.NaN;
    }
    count++;
    if (isCode(value) && (suspects.size() < MAX_SUSPECTS || suspects.containsKey(value))) {
      suspects.merge(value, 1L, Long::sum);
    } else {
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
    return value;
  }

  /** All nines, the end of an integer type, or a number that some make of logger uses. */
  private static boolean isCode(double value) {
    double size = Math.abs(value);
    if (size < 99) {
      return false;
    }
    for (double power = 100; power <= 1e9 && power - 1 <= size; power *= 10) {
      if (size == power - 1
          || size == power - 0.1
          || size == power - 0.01
          || size == power - 0.001) {
        return true;
      }
    }
    return size >= HUGE || (value * 4 == Math.rint(value * 4) && CODES.contains(value));
  }

  String name() {
    return name;
  }

  /** How often each listed value came. */
  Map<Double, Long> hits() {
    return hits;
  }

  /** How often each value came that loggers use as a code. */
  Map<Double, Long> suspects() {
    return suspects;
  }

  /** Whether the channel has real values on both sides of this one. */
  boolean spans(double value) {
    return value > min && value < max;
  }

  /** Whether a suspect stands apart from the real values, or piles up at their edge. */
  boolean isLikelyCode(double suspect) {
    if (min > max) {
      return count > 1;
    }
    double distance = Math.max(min - suspect, suspect - max);
    long times = suspects.getOrDefault(suspect, 0L);
    boolean piled = Math.abs(suspect) > 100 && times >= 5 && times * 100 >= count;
    return distance > Math.max((max - min) / 2, Math.abs(suspect) / 10) || (distance > 0 && piled);
  }
}
