package dev.prone.recording.table;

import java.util.Arrays;

/** The first few intervals between the times of a series. */
final class Intervals {
  private static final double JITTER = 0.25;

  private final int most;
  private double[] sorted = {};

  Intervals(int most) {
    this.most = most;
  }

  void add(double from, double to) {
    if (sorted.length < most && Math.abs(to - from) > 0) {
      sorted = Arrays.copyOf(sorted, sorted.length + 1);
      sorted[sorted.length - 1] = Math.abs(to - from);
      Arrays.sort(sorted);
    }
  }

  /** NaN if there are none. */
  double quantile(double share) {
    return sorted.length == 0 ? Double.NaN : sorted[(int) (share * (sorted.length - 1))];
  }

  /** Whether most are one sampling step, give or take jitter. */
  boolean areRegular() {
    double step = quantile(0.5);
    long near = Arrays.stream(sorted).filter(i -> Math.abs(i - step) <= JITTER * step).count();
    return near * 2 > sorted.length;
  }
}
