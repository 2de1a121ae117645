package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.Arrays;

/** The step that the latest intervals show. A few odd ones cannot move it. */
final class SamplingStep {
  private static final int KEPT = 31;

  /** A settled step is kept while the estimate stays this close, so jitter does not move it. */
  private static final double TOLERANCE = 0.02;

  /** Intervals count within so many interquartile ranges of the median, and these shares of it. */
  private static final double SPREADS = 3;

  private static final double MIN_REACH = 0.15;
  private static final double MAX_REACH = 0.6;

  /** A burst is this many times shorter than the pauses around it, for each interval in it. */
  private static final double APART = 8;

  /** A longer run of readings is a recording in its own right, with a gap after it. */
  private static final int MAX_BURST = 64;

  /** Missing readings make intervals long, and jitter seldom makes one shorter than this share. */
  private static final double SHORT = 0.38;

  /** An interval within this share of the step keeps the beat. */
  private static final double ON_BEAT = 0.25;

  private double[] intervals;
  private long count;
  private double step = Double.NaN;

  SamplingStep() {
    this(new double[KEPT]);
  }

  private SamplingStep(double[] intervals) {
    this.intervals = intervals;
  }

  /** With the room that {@link #addPause} needs. */
  static SamplingStep ofBursts() {
    return new SamplingStep(new double[KEPT + MAX_BURST]);
  }

  /** How many intervals there have been. */
  long count() {
    return count;
  }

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

  /** Adds an interval. If it ends a burst, the two count as one, and this returns true. */
  boolean addPause(double interval) {
    double lasted = 0;
    int taken = 0;
    while (taken < Math.min(count, MAX_BURST - 1)
        && pauseAround(lasted + recent(taken), taken + 1) <= interval) {
      lasted += recent(taken++);
    }
    boolean burst = taken > 0 && (taken == count || recent(taken) >= pauseAround(lasted, taken));
    count -= burst ? taken : 0;
    add(burst ? lasted + interval : interval);
    return burst;
  }

  /** The more readings, the likelier that they trace a motion, unless they take hardly any time. */
  private static double pauseAround(double lasted, int intervals) {
    return lasted * Math.min(MAX_BURST, APART * intervals);
  }

  /** How often a short interval was lately followed by a usual one, unlike at a change of rate. */
  int stumbles() {
    int stumbles = 0;
    for (int back = 1; back < Math.min(count, KEPT); back++) {
      stumbles += recent(back) < SHORT * step && recent(back - 1) > (1 - ON_BEAT) * step ? 1 : 0;
    }
    return stumbles;
  }

  /** Whether three in four intervals keep the beat. */
  boolean isSteady() {
    double[] sorted = sorted();
    return 4 * Arrays.stream(sorted).filter(each -> Math.abs(each - step) > ON_BEAT * step).count()
        < sorted.length;
  }

  /** So long that only one interval in ten is longer. */
  double longest() {
    double[] sorted = sorted();
    return count == 0 ? 0 : sorted[(int) (0.9 * (sorted.length - 1))];
  }

  private double recent(int back) {
    return intervals[(int) ((count - 1 - back) % intervals.length)];
  }

  private double[] sorted() {
    double[] sorted = new double[(int) Math.min(count, KEPT)];
    Arrays.setAll(sorted, this::recent);
    Arrays.sort(sorted);
    return sorted;
  }

  private static boolean same(double interval, double other) {
    return Math.abs(interval - other) <= 1e-8 * other;
  }

  /** The mean of the intervals near the median: gaps do not pull on it, and jitter cancels. */
  private double estimate() {
    double[] sorted = sorted();
    double median = sorted[(sorted.length - 1) / 2];
    // No wider than the jitter needs, or both halves of a step that a stray reading split count.
    double spread = sorted[3 * sorted.length / 4] - sorted[sorted.length / 4];
    double reach = Math.max(MIN_REACH * median, Math.min(MAX_REACH * median, SPREADS * spread));
    double excess = 0;
    int near = 0;
    for (double interval : sorted) {
      if (Math.abs(interval - median) < reach) {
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
    SamplingStep sampling = new SamplingStep(state.getDoubles("intervals"));
    sampling.count = state.getLong("count");
    sampling.step = state.getDouble("step");
    return sampling;
  }
}
