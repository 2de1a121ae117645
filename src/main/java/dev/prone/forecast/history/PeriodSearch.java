package dev.prone.forecast.history;

import java.util.Arrays;

/**
 * Finds the periods of a series from the dips in its mean squared difference at each lag, much as
 * the YIN pitch detector does.
 */
final class PeriodSearch {
  /** A period must fit into the series this many times. */
  static final double FEWEST_CYCLES = 2.5;

  /** A dip must lie below the mean of all shorter lags by this share, and more for few cycles. */
  private static final double STRENGTH = 0.12;

  private static final double CHANCE = 1.8;

  /** A longer period must leave at most this share of what the shorter one left. */
  private static final double GAIN = 0.5;

  /** Less is asked of a day after its half, and of a week after its day. */
  private static final double EXPECTED_GAIN = 0.85;

  private static final double LEAST_GAIN = 0.04;

  private final double[] differences;
  private final int length;

  PeriodSearch(double[] series) {
    length = series.length;
    differences = new double[(int) (length / FEWEST_CYCLES) + 2];
    for (int lag = 1; lag < differences.length; lag++) {
      differences[lag] = varianceOfChange(series, lag);
    }
  }

  /** About its mean, so that a trend adds nothing. */
  private static double varianceOfChange(double[] series, int lag) {
    double sum = 0;
    for (int t = 0; t < lag; t++) {
      sum += series[series.length - 1 - t] - series[t];
    }
    double squares = squaredChanges(series, lag);
    int count = series.length - lag;
    double variance = (squares - sum * sum / count) / count;
    // What is left of a pure trend is the rounding of the history's floats.
    double size = Math.max(Math.abs(series[0]), Math.abs(series[series.length - 1]));
    return Math.max(variance, 1e-12 * size * size);
  }

  /** In four sums, which the processor can add at once. */
  private static double squaredChanges(double[] series, int lag) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int t = lag;
    for (; t < series.length - 3; t += 4) {
      a += square(series[t] - series[t - lag]);
      b += square(series[t + 1] - series[t + 1 - lag]);
      c += square(series[t + 2] - series[t + 2 - lag]);
      d += square(series[t + 3] - series[t + 3 - lag]);
    }
    for (; t < series.length; t++) {
      a += square(series[t] - series[t - lag]);
    }
    return a + b + (c + d);
  }

  private static double square(double value) {
    return value * value;
  }

  /** The mean squared difference over all lags, which is about twice the variance. */
  double spread() {
    return Arrays.stream(differences).sum() / differences.length;
  }

  /** Shortest first; each repeats the series clearly better than the one before it. */
  double[] periods() {
    double[] found = {};
    double record = Double.POSITIVE_INFINITY;
    double sum = differences[1];
    for (int lag = 2; lag < differences.length - 1; lag++) {
      double mean = sum / (lag - 1);
      sum += differences[lag];
      if (!isDip(lag)) {
        continue;
      }
      double depth = depth(lag);
      double chance = Math.max(CHANCE * lag / length, 3 / Math.sqrt(length));
      boolean strong = depth < (1 - STRENGTH - chance) * mean;
      double times = found.length == 0 ? 0 : lag / found[found.length - 1];
      double gain = Math.abs(times - 2) < 0.1 || Math.abs(times - 7) < 0.1 ? EXPECTED_GAIN : GAIN;
      if (strong && depth < gain * record && record - depth > LEAST_GAIN * mean) {
        found = Arrays.copyOf(found, found.length + 1);
        found[found.length - 1] = refined(lag);
        record = depth;
      }
    }
    return found;
  }

  /** Whether the lag beats all within a quarter of it, so that noise on a slope makes no dip. */
  private boolean isDip(int lag) {
    int width = Math.max(1, lag / 4);
    return differences[lag - 1] > differences[lag] && lowestWithin(lag - width, lag + width) == lag;
  }

  private int lowestWithin(int from, int to) {
    int lowest = from;
    for (int lag = from + 1; lag <= Math.min(to, differences.length - 1); lag++) {
      lowest = differences[lag] < differences[lowest] ? lag : lowest;
    }
    return lowest;
  }

  /** Each further multiple of the period pins it down more finely. */
  private double refined(int lag) {
    double period = lag + vertex(lag);
    int width = lag / 8;
    int multiples = (differences.length - width - 3) / (lag + 1);
    for (int multiple = 2; multiple <= multiples; multiple++) {
      int near = (int) Math.round(multiple * period);
      int lowest = lowestWithin(near - width, near + width);
      period = Math.max(lag - 1, Math.min(lag + 1, (lowest + vertex(lowest)) / multiple));
    }
    return Math.max(2, period);
  }

  /** Where the parabola through a lag and its neighbours is lowest, from that lag. */
  private double vertex(int lag) {
    double before = differences[lag - 1];
    double after = differences[lag + 1];
    double curve = before - 2 * differences[lag] + after;
    return curve > 0 ? Math.max(-0.5, Math.min(0.5, (before - after) / (2 * curve))) : 0;
  }

  private double depth(int lag) {
    double slope = differences[lag - 1] - differences[lag + 1];
    return Math.max(0, differences[lag] - slope * vertex(lag) / 4);
  }
}
