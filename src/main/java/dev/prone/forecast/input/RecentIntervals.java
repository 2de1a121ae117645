package dev.prone.forecast.input;

import dev.prone.support.State;
import java.util.Arrays;

/** The latest intervals between a stream's readings, and whether they call for a grid. */
final class RecentIntervals {
  private static final int KEPT = 32;

  private static final int FEWEST = 24;

  /** Missing readings make intervals long, and jitter seldom makes one shorter than this share. */
  private static final double SHORT = 0.38;

  /** Unlike a change of rate, an uneven sender alternates between short and long this often. */
  private static final int ALTERNATIONS = 7;

  /** Oldest first. */
  private double[] intervals = {};

  void add(double interval) {
    if (intervals.length < KEPT) {
      intervals = Arrays.copyOf(intervals, intervals.length + 1);
    } else {
      System.arraycopy(intervals, 1, intervals, 0, KEPT - 1);
    }
    intervals[intervals.length - 1] = interval;
  }

  /** So long that only one in ten is longer. */
  double longest() {
    return intervals.length == 0 ? 0 : quantile(sorted(), 0.9);
  }

  double median() {
    return quantile(sorted(), 0.5);
  }

  private double[] sorted() {
    double[] sorted = intervals.clone();
    Arrays.sort(sorted);
    return sorted;
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }

  /** A usual interval, if readings come at no steady beat; else NaN. */
  double unevenInterval() {
    if (intervals.length < FEWEST) {
      return Double.NaN;
    }
    double[] sorted = sorted();
    double median = quantile(sorted, 0.5);
    if (alternations(SHORT * median) >= ALTERNATIONS) {
      return median;
    }
    // Where half are short, as at a door that opens briefly, the median is one of those.
    double upper = quantile(sorted, 0.7);
    return alternations(upper / 5) >= 2 * ALTERNATIONS ? upper / 4 : Double.NaN;
  }

  /** None unless both halves have some, since a change of rate upsets only one. */
  private int alternations(double limit) {
    int[] halves = new int[2];
    for (int i = 1; i < intervals.length; i++) {
      halves[2 * i / intervals.length] +=
          (intervals[i] < limit) != (intervals[i - 1] < limit) ? 1 : 0;
    }
    return Math.min(halves[0], halves[1]) < 2 ? 0 : halves[0] + halves[1];
  }

  State save() {
    return new State().put("intervals", intervals);
  }

  static RecentIntervals restore(State state) {
    RecentIntervals restored = new RecentIntervals();
    restored.intervals = state.getDoubles("intervals");
    return restored;
  }
}
