package dev.prone.forecast.prior;

import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Periods;
import dev.prone.forecast.history.Series;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * What a series did at the same phase of earlier cycles, for the present step and those ahead. It
 * is read from the history, and kept only so that each step is read once.
 */
final class Profile {
  // The summaries of a phase. The first LEVELS are simple forecasts, and NaN if it was never seen.
  static final int LAST = 0;

  /** The least-squares line through the latest cycles. */
  static final int LINE = 1;

  static final int MEDIUM = 2;
  static final int SLOW = 3;

  /** What the other season adds, by {@link Phase}; the medium mean where it adds nothing. */
  static final int CROSSED = 4;

  static final int MEDIAN = 5;

  /** A mean that takes in the neighbouring phases, and the cycles that are remembered coarsely. */
  static final int SMOOTH = 6;

  static final int LEVELS = 7;

  /** How far the cycles lie from their median. */
  static final int SPREAD = 7;

  static final int SUMMARIES = 8;

  private static final int[] MEANS = {MEDIUM, SLOW, SMOOTH};

  private static final int CYCLES = 24;
  private static final int MEDIAN_CYCLES = 7;

  /** Of so many cycles the smooth mean takes in the neighbours. */
  private static final int SMOOTH_CYCLES = 4;

  /** So many cycles count for all summaries, however coarsely they are remembered. */
  private static final int FEWEST_SHARP = 5;

  private static final double[] LINE_WEIGHTS = fading(0.7);
  private static final double[] MEDIUM_WEIGHTS = fading(0.82);
  private static final double[] SLOW_WEIGHTS = fading(0.98);
  private static final double[] SMOOTH_WEIGHTS = fading(0.88);

  private double period;
  private double shorter;
  private double longer;
  private boolean keepsTheClock;

  /** How many phases to either side the smooth mean takes in, and how far apart they lie. */
  private int neighbours;

  private int spacing;

  private final transient double[] sorted = new double[MEDIAN_CYCLES];
  private final transient double[] sharpValues = new double[CYCLES];
  private final transient double[] totals = new double[LEVELS];
  private final transient double[] summary = new double[SUMMARIES];

  /** A ring over the steps from the present on. Its levels count from {@link #base}. */
  private float[] ring = {};

  private double base;
  private long now = -1;

  /** The place of the present step in the ring. */
  private int present;

  /**
   * Of a cycle with this period.
   *
   * @param periods the series' two, of which this is one
   */
  Profile(double period, Periods periods) {
    this.period = period;
    this.shorter = periods.shorter();
    this.longer = periods.longer();
    this.keepsTheClock = period == periods.day() || period == 7 * periods.day();
    this.neighbours = period < 20 ? 1 : 3;
    this.spacing = (int) Math.max(1, Math.round(shorter / 48));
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
    int within = firstOfItsPhase(series.calendar(), step);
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

  /** The nearest step ahead that has the phase of this one. */
  int firstOfItsPhase(Calendar calendar, int step) {
    if (step <= period) {
      return step;
    }
    double local = step + shift(calendar, step);
    double first = local - period * Math.floor((local - 0.5) / period);
    return (int) Math.max(1, Math.min(period, Math.rint(first - shift(calendar, first))));
  }

  private double shift(Calendar calendar, double ahead) {
    return keepsTheClock ? calendar.shiftAt(ahead) : 0;
  }

  private void summarise(Series series, int step, double[] into) {
    Phase phase = new Phase(series, step, keepsTheClock);
    Arrays.fill(into, 0);
    Arrays.fill(totals, 0);
    into[LAST] = Double.NaN;
    int seen = 0;
    int sharp = 0;
    for (int cycle = 1; cycle <= CYCLES; cycle++) {
      long back = phase.back(cycle * period);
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
    into[LINE] = sharp < 2 ? into[LAST] : line(sharp);
    double crossed =
        period < longer
            ? phase.doubleSeasonal(shorter, longer)
            : period == 7 * shorter ? phase.overLikeDays(shorter) : Double.NaN;
    into[CROSSED] = Double.isNaN(crossed) ? into[MEDIUM] : crossed;
  }

  /** At the cycle after the latest of so many. */
  private double line(int cycles) {
    double total = 0;
    double ages = 0;
    double squares = 0;
    double values = 0;
    double products = 0;
    for (int cycle = 0; cycle < cycles; cycle++) {
      double weight = LINE_WEIGHTS[cycle];
      double value = sharpValues[cycle] - sharpValues[0];
      total += weight;
      ages += weight * (cycle + 1);
      squares += weight * (cycle + 1) * (cycle + 1);
      values += weight * value;
      products += weight * (cycle + 1) * value;
    }
    return sharpValues[0] + (squares * values - ages * products) / (total * squares - ages * ages);
  }

  /** Takes a cycle's value, after so many later ones. */
  private void addSharp(double value, int later, double[] into) {
    sharpValues[later] = value;
    add(MEDIUM, value, MEDIUM_WEIGHTS[later], into);
    add(SLOW, value, SLOW_WEIGHTS[later], into);
    if (later < MEDIAN_CYCLES) {
      Levels.insert(sorted, later, value);
    }
    into[LAST] = later == 0 ? value : into[LAST];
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
}
