package dev.prone.forecast.prior;

import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * What a series did at the same phase of earlier cycles, for the present step and those ahead. It
 * is read from the history, and kept only so that each step is read once.
 */
final class Profile {
  // The summaries of a phase. The first LEVELS are simple forecasts, and NaN if it was never seen.
  static final int LAST = 0;
  static final int QUICK = 1;
  static final int MEDIUM = 2;
  static final int SLOW = 3;
  static final int MEDIAN_OF_THREE = 4;
  static final int MEDIAN = 5;

  /** A mean that takes in the neighbouring phases, and the cycles that are remembered coarsely. */
  static final int SMOOTH = 6;

  static final int LEVELS = 7;

  /** How far the cycles lie from their median. */
  static final int SPREAD = 7;

  static final int SUMMARIES = 8;

  private static final int[] MEANS = {QUICK, MEDIUM, SLOW, SMOOTH};

  private static final int CYCLES = 24;
  private static final int MEDIAN_CYCLES = 7;

  /** Of so many cycles the smooth mean takes in the neighbours. */
  private static final int SMOOTH_CYCLES = 4;

  /** So many cycles count for all summaries, however coarsely they are remembered. */
  private static final int FEWEST_SHARP = 5;

  private static final double[] QUICK_WEIGHTS = fading(0.55);
  private static final double[] MEDIUM_WEIGHTS = fading(0.82);
  private static final double[] SLOW_WEIGHTS = fading(0.98);
  private static final double[] SMOOTH_WEIGHTS = fading(0.88);

  private final double period;
  private final boolean keepsTheClock;

  /** How many phases to either side the smooth mean takes in, and how far apart they lie. */
  private final int neighbours;

  private final int spacing;

  private final double[] sorted = new double[MEDIAN_CYCLES];
  private final double[] totals = new double[LEVELS];
  private final double[] summary = new double[SUMMARIES];

  /** A ring over the steps from the present on. Its levels count from {@link #base}. */
  private float[] ring = {};

  private double base;
  private long now = -1;

  /** The place of the present step in the ring. */
  private int present;

  /**
   * Of a cycle with this period.
   *
   * @param shortest the period of the series' shortest season, which may be this one
   * @param day in steps; 0 if it is not known
   */
  Profile(double period, double shortest, double day) {
    this.period = period;
    this.keepsTheClock = period == day || period == 7 * day;
    this.neighbours = period < 20 ? 1 : 3;
    this.spacing = (int) Math.max(1, Math.round(shortest / 48));
  }

  /** By cycle, when each counts this much beside the one after it. */
  private static double[] fading(double kept) {
    return DoubleStream.iterate(1, weight -> weight * kept).limit(CYCLES).toArray();
  }

  double period() {
    return period;
  }

  /** Moves on to the series' present, and keeps so many steps ahead at hand. */
  void advance(Series series, int horizon) {
    int slots = 1 + (int) Math.min(horizon, period);
    // From time to time the base follows the series, so that the floats lose no digits.
    boolean next = series.now() == now + 1 && ring.length == slots * SUMMARIES && now % 1024 != 0;
    now = series.now();
    if (!next) {
      ring = new float[slots * SUMMARIES];
      base = Double.isNaN(series.back(0)) ? base : series.back(0);
    }
    present = (int) (now % slots) * SUMMARIES;
    for (int step = next ? slots - 1 : 0; step < slots; step++) {
      summarise(series, step, summary);
      int at = place(step);
      for (int s = 0; s < SUMMARIES; s++) {
        ring[at + s] = (float) (summary[s] - (s < LEVELS ? base : 0));
      }
    }
  }

  private int place(int step) {
    int at = present + step * SUMMARIES;
    return at < ring.length ? at : at - ring.length;
  }

  /** Writes the summaries of a step ahead, or of the present for 0. */
  void read(Series series, int step, double[] into) {
    int within = step <= period ? step : firstOfItsPhase(series.calendar(), step);
    if (within >= ring.length / SUMMARIES) {
      summarise(series, within, into);
      return;
    }
    int at = place(within);
    for (int s = 0; s < LEVELS; s++) {
      into[s] = base + ring[at + s];
    }
    into[SPREAD] = ring[at + SPREAD];
  }

  private int firstOfItsPhase(Calendar calendar, int step) {
    double local = step + shift(calendar, step);
    double first = local - period * Math.floor((local - 0.5) / period);
    return (int) Math.max(1, Math.min(period, Math.rint(first - shift(calendar, first))));
  }

  private double shift(Calendar calendar, double ahead) {
    return keepsTheClock ? calendar.shiftAt(ahead) : 0;
  }

  private void summarise(Series series, int step, double[] into) {
    Calendar calendar = series.calendar();
    double local = step + shift(calendar, step);
    Arrays.fill(into, 0);
    Arrays.fill(totals, 0);
    into[LAST] = into[MEDIAN_OF_THREE] = Double.NaN;
    int seen = 0;
    int sharp = 0;
    for (int cycle = 1; cycle <= CYCLES; cycle++) {
      double ahead = local - cycle * period;
      long back = (long) Math.rint(shift(calendar, ahead) - ahead);
      double value = series.back(back);
      if (back > series.now()) {
        break;
      } else if (Double.isNaN(value)) {
        continue;
      }
      add(SMOOTH, seen < SMOOTH_CYCLES ? around(series, back) : value, SMOOTH_WEIGHTS[seen], into);
      // The means of the older history would blur what is sharp.
      if (seen++ < FEWEST_SHARP || cycle * period < History.EXACT - 4) {
        addSharp(value, sharp++, into);
      }
    }
    for (int mean : MEANS) {
      into[mean] /= totals[mean];
    }
    summariseSorted(Math.min(sharp, MEDIAN_CYCLES), into);
  }

  /** Takes a cycle's value, after so many later ones. */
  private void addSharp(double value, int later, double[] into) {
    add(QUICK, value, QUICK_WEIGHTS[later], into);
    add(MEDIUM, value, MEDIUM_WEIGHTS[later], into);
    add(SLOW, value, SLOW_WEIGHTS[later], into);
    if (later < MEDIAN_CYCLES) {
      Levels.insert(sorted, later, value);
    }
    into[LAST] = later == 0 ? value : into[LAST];
    into[MEDIAN_OF_THREE] = later < 3 ? median(later + 1) : into[MEDIAN_OF_THREE];
  }

  private void add(int mean, double value, double weight, double[] sums) {
    sums[mean] += weight * value;
    totals[mean] += weight;
  }

  private void summariseSorted(int count, double[] into) {
    into[MEDIAN] = count == 0 ? Double.NaN : median(count);
    double distances = 0;
    for (int i = 0; i < count; i++) {
      distances += Math.abs(sorted[i] - into[MEDIAN]);
    }
    into[SPREAD] = count < 2 ? Double.NaN : distances / (count - 1);
  }

  private double median(int count) {
    return (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
  }

  private double around(Series series, long back) {
    double sum = 0;
    int known = 0;
    for (int i = -neighbours; i <= neighbours; i++) {
      double value = series.back(back + (long) i * spacing);
      if (!Double.isNaN(value)) {
        sum += value;
        known++;
      }
    }
    return sum / known;
  }

  long bytes() {
    return 220 + 4L * ring.length;
  }

  State save() {
    return new State().put("ring", ring).put("base", base).put("now", now);
  }

  void load(State state) {
    ring = state.getFloats("ring");
    base = state.getDouble("base");
    now = state.getLong("now");
    present = ring.length == 0 ? 0 : (int) (now * SUMMARIES % ring.length);
  }
}
