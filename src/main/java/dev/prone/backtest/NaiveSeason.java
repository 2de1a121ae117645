package dev.prone.backtest;

import dev.prone.forecast.Sampling;
import dev.prone.forecast.Time;

/** The length of the cycle that the seasonal naive forecast repeats. */
final class NaiveSeason {
  private static final double DAY = 86_400;
  private static final double[] CYCLES = {DAY, 7 * DAY, 365.2425 * DAY};

  /** A cycle counts if it fits so often into the stream, and so once into the rows not scored. */
  private static final int LEAST_CYCLES = 5;

  /** The values that may be kept of one season of all channels. */
  private static final long MAX_VALUES = 2_000_000;

  private NaiveSeason() {}

  /**
   * In steps: the one given, or else the shortest of a day, a week and a year that has two or more.
   * With 1 the seasonal naive forecast is the last value.
   *
   * @param given 0 if none is
   */
  static int of(int given, Score.Clock clock, long rows, int channels) {
    long steps = given > 0 ? given : byCalendar(clock, rows);
    boolean fits = steps <= rows && steps * channels <= MAX_VALUES;
    return clock.sampling() == Sampling.EVEN && fits ? (int) steps : 1;
  }

  private static long byCalendar(Score.Clock clock, long rows) {
    for (double cycle : CYCLES) {
      long steps = Math.round(cycle / clock.step());
      if (clock.time() instanceof Time.Dated && steps >= 2) {
        return steps <= rows / LEAST_CYCLES ? steps : 1;
      }
    }
    return 1;
  }
}
