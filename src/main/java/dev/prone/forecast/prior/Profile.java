package dev.prone.forecast.prior;

import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.Periods;
import dev.prone.forecast.history.Series;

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

  private double period;
  private double shorter;
  private double longer;
  private boolean keepsTheClock;

  /** How many phases to either side the smooth mean takes in, and how far apart they lie. */
  private int neighbours;

  private int spacing;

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
    double[] summary = new double[SUMMARIES];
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
    new PhaseSummary(phase, neighbours, spacing).write(period, into);
    double crossed =
        period < longer
            ? phase.doubleSeasonal(shorter, longer)
            : period == 7 * shorter ? phase.overLikeDays(shorter) : Double.NaN;
    into[CROSSED] = Double.isNaN(crossed) ? into[MEDIUM] : crossed;
  }
}
