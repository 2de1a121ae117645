package dev.prone.forecast.input;

import dev.prone.support.State;
import java.util.Arrays;

/** A stream's sampling step, from the intervals between its latest readings. */
final class SamplingStep {
  private static final int KEPT = 31;

  /** A settled step is kept while the estimate stays this close, so jitter does not move it. */
  private static final double TOLERANCE = 0.02;

  private double[] intervals = new double[KEPT];
  private long count;
  private double step = Double.NaN;

  /** NaN until there has been an interval. */
  double step() {
    return step;
  }

  void add(double interval) {
    intervals[(int) (count++ % intervals.length)] = interval;
    if (same(interval, step) && count > KEPT) {
      return;
    }
    double estimate = estimate();
    if (count <= KEPT || same(interval, estimate) || Math.abs(estimate - step) > TOLERANCE * step) {
      step = estimate;
    }
  }

  private static boolean same(double interval, double other) {
    return Math.abs(interval - other) <= 1e-8 * other;
  }

  /** The mean of the intervals near the median: gaps do not pull on it, and jitter cancels. */
  private double estimate() {
    double[] sorted = Arrays.copyOf(intervals, (int) Math.min(count, intervals.length));
    Arrays.sort(sorted);
    double median = sorted[(sorted.length - 1) / 2];
    double excess = 0;
    int near = 0;
    for (double interval : sorted) {
      if (interval > 0.4 * median && interval < 1.6 * median) {
        excess += interval - median;
        near++;
      }
    }
    double mean = median + excess / near;
    // Plain times such as 0.1, 0.2, 0.3 differ by amounts that are a rounding error off.
    double unit = Math.pow(10, 8 - Math.floor(Math.log10(mean)));
    return Double.isFinite(unit) ? Math.rint(mean * unit) / unit : mean;
  }

  State save() {
    return new State().put("intervals", intervals).put("count", count).put("step", step);
  }

  static SamplingStep restore(State state) {
    SamplingStep sampling = new SamplingStep();
    sampling.intervals = state.getDoubles("intervals");
    sampling.count = state.getLong("count");
    sampling.step = state.getDouble("step");
    return sampling;
  }
}
