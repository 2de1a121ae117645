package dev.prone.forecast.time;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/** The latest intervals between readings, and the usual one, which a few odd ones cannot move. */
final class Intervals {
  static final int WINDOW = 31;

  /** A settled value is kept while the estimate stays this close, so jitter does not move it. */
  private static final double TOLERANCE = 0.02;

  /** Intervals that lie within that have it estimated anew only once in so many. */
  private static final int JITTER_EVERY = 8;

  /** Intervals count within so many interquartile ranges of the median, and these shares of it. */
  private static final double SPREADS = 3;

  private static final double MIN_REACH = 0.15;
  private static final double MAX_REACH = 0.48;

  /** A burst is this many times shorter than the pauses around it, for each interval in it. */
  private static final double APART = 8;

  /** A longer run of readings is a recording in its own right, with a gap after it. */
  private static final int MAX_BURST = 64;

  /** Missing readings make intervals long, and jitter seldom makes one shorter than this share. */
  private static final double SHORT = 0.38;

  /** An interval within this share of the step keeps the beat. */
  static final double ON_BEAT = 0.25;

  /** The newest first, and enough that a window is left when a burst becomes one interval. */
  private double[] recent = new double[WINDOW + MAX_BURST];

  private int size;
  private long count;
  private double usual = Double.NaN;

  /** How many there have been. */
  long count() {
    return count;
  }

  /** NaN until there has been an interval. */
  double usual() {
    return usual;
  }

  void add(double interval) {
    insert(0, interval);
  }

  private void insert(int place, double interval) {
    System.arraycopy(recent, place, recent, place + 1, recent.length - place - 1);
    recent[place] = interval;
    count++;
    size = Math.min(size + 1, recent.length);
    boolean jitter = Math.abs(interval - usual) < TOLERANCE * usual && count % JITTER_EVERY != 0;
    if (size <= WINDOW || !(jitter || same(interval, usual))) {
      double estimate = estimate();
      boolean moved = same(interval, estimate) || Math.abs(estimate - usual) > TOLERANCE * usual;
      usual = size <= WINDOW || moved ? estimate : usual;
    }
  }

  /** Adds an interval. If it ends a burst, the two count as one, and this returns true. */
  boolean addPause(double interval) {
    double lasted = 0;
    int taken = 0;
    while (taken < Math.min(size, MAX_BURST - 1)
        && pauseAround(lasted + recent[taken], taken + 1) <= interval) {
      lasted += recent[taken++];
    }
    boolean burst = taken > 0 && (taken == size || recent[taken] >= pauseAround(lasted, taken));
    if (burst) {
      size -= taken;
      count -= taken;
      System.arraycopy(recent, taken, recent, 0, size);
    }
    add(burst ? lasted + interval : interval);
    return burst;
  }

  /** The more readings, the likelier that they trace a motion, unless they take hardly any time. */
  private static double pauseAround(double lasted, int intervals) {
    return lasted * Math.min(MAX_BURST, APART * intervals);
  }

  /** Splits the interval in which a reading lies that is so much older than the newest. */
  boolean split(double age) {
    double rest = age;
    for (int i = 0; i < Math.min(size, WINDOW) && rest > 0; rest -= recent[i++]) {
      if (rest < recent[i] && !same(rest, recent[i])) {
        recent[i] -= rest;
        insert(i, rest);
        return true;
      }
    }
    return false;
  }

  /** How often a short interval was lately followed by a usual one, unlike at a change of rate. */
  int stumbles() {
    int stumbles = 0;
    for (int i = 1; i < Math.min(size, WINDOW); i++) {
      stumbles += recent[i] < SHORT * usual && recent[i - 1] > (1 - ON_BEAT) * usual ? 1 : 0;
    }
    return stumbles;
  }

  /** Whether three in four of so many latest intervals are the usual one. */
  boolean areSteady(int latest) {
    return mostly(latest, interval -> Math.abs(interval - usual) <= ON_BEAT * usual);
  }

  /** Whether three in four are whole multiples of a step. */
  boolean areMultiplesOf(double step) {
    return mostly(WINDOW, each -> Math.abs(Math.IEEEremainder(each, step)) <= ON_BEAT * step);
  }

  private boolean mostly(int latest, DoublePredicate test) {
    int count = Math.min(size, latest);
    int passed = 0;
    for (int i = 0; i < count; i++) {
      passed += test.test(recent[i]) ? 1 : 0;
    }
    return 4 * passed > 3 * count;
  }

  /** So long that only one interval in ten is longer. */
  double longest() {
    double[] sorted = sorted();
    return size == 0 ? 0 : sorted[(int) (0.9 * (sorted.length - 1))];
  }

  private double[] sorted() {
    double[] sorted = Arrays.copyOf(recent, Math.min(size, WINDOW));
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
}
