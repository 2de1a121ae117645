package dev.prone.forecast.input;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The latest intervals between a stream's readings, and whether they call for a grid. */
final class RecentIntervals {
  static final int KEPT = 32;

  private static final int FEWEST = 8;

  /** Bursts are this many times further apart than they last. */
  private static final double BURST = 8;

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

  /** The time from one burst to the next, if readings come in bursts at a steady beat; else NaN. */
  double burstPeriod() {
    if (intervals.length < FEWEST) {
      return Double.NaN;
    }
    double pause = longest();
    List<Double> periods = new ArrayList<>();
    double lasted = Double.NaN;
    int repeats = 0;
    for (double interval : intervals) {
      if (interval < pause / BURST) {
        lasted += interval;
        repeats++;
      } else {
        if (lasted >= pause / BURST) {
          return Double.NaN;
        }
        if (!Double.isNaN(lasted)) {
          periods.add(lasted + interval);
        }
        lasted = 0;
      }
    }
    double[] steady =
        periods.stream()
            .mapToDouble(p -> p)
            .filter(p -> Math.abs(p - pause) < 0.25 * pause)
            .toArray();
    boolean beats =
        steady.length >= Math.max(3, 0.7 * periods.size())
            && repeats >= 3
            && alternations(pause / BURST) >= ALTERNATIONS - 1;
    return beats ? Arrays.stream(steady).average().orElseThrow() : Double.NaN;
  }

  /** A usual interval, if readings come at no steady beat; else NaN. */
  double unevenInterval() {
    if (intervals.length < 3 * FEWEST) {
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
