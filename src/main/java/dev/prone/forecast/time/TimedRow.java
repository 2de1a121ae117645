package dev.prone.forecast.time;

/**
 * A reading once it has its place in the stream.
 *
 * @param values in the order of the stream's channels; NaN where missing
 * @param steps since the row before: 1, a few more if steps were skipped, or 0 if no pair may join
 *     the two, because a trajectory began or a long gap or a jump of the clock lies between
 * @param time seconds since the epoch if {@code dated}, else a plain time; NaN with no time
 * @param step the sampling step as now known; 1 with no time, NaN until known
 */
public record TimedRow(double[] values, int steps, double time, boolean dated, double step) {
  /** One of a stream that has no times. */
  public static TimedRow untimed(double[] values, int steps) {
    return new TimedRow(values, steps, Double.NaN, false, 1);
  }

  /** At the same time. */
  public TimedRow with(double[] others, int stepsAfter) {
    return new TimedRow(others, stepsAfter, time, dated, step);
  }
}
