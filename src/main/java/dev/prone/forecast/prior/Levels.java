package dev.prone.forecast.prior;

import dev.prone.forecast.history.Series;
import dev.prone.support.FadingMean;
import java.util.Arrays;

/** Where a series has been: its fading means and least-squares lines, its medians and its range. */
final class Levels {
  private static final double[] SPANS = {3, 10, 32, 160, 1000, 5000};

  /** The longest span has no line. */
  static final int SLOPES = SPANS.length - 1;

  /** The spans whose lines also give a level. */
  private static final int[] LINES = {1, 3};

  /** Of each median: how many values it takes, and how far apart they lie at most. */
  private static final int[][] MEDIANS = {{5, 1}, {13, 1}, {21, 3}, {25, 19}};

  /** The present value, the means, the lines, the medians and the least value. */
  static final int COUNT = 1 + SPANS.length + LINES.length + MEDIANS.length + 1;

  static final int INPUTS = COUNT - 1 + 2 * SLOPES + 4 + 7;

  /** A slope has done half of all that it will do after so many of its spans. */
  private static final double DAMPING = 12;

  // The cells of each span. Ages are in steps before the present.
  private static final int MEAN = 0;
  private static final int AGE = 1;
  private static final int AGE_VARIANCE = 2;
  private static final int COVARIANCE = 3;
  private static final int VARIANCE = 4;
  private static final int PER_SPAN = 5;

  private static final int SEEN = PER_SPAN * SPANS.length;
  private static final int LEAST = SEEN + 1;
  private static final int GREATEST = SEEN + 2;
  private static final int NEAR_DEVIATION = SEEN + 3;
  private static final int FAR_DEVIATION = SEEN + 4;
  private static final int SHARE_ABOVE = SEEN + 5;
  private static final int SHARE_AT_LEAST = SEEN + 6;
  private static final int LATEST = SEEN + 7;
  private static final int CELLS = SEEN + 8;

  private static final int NEAR = 2;
  private static final int FAR = 4;

  private final double[] cells = new double[CELLS];

  void add(double value) {
    double seen = ++cells[SEEN];
    for (int span = 0, at = 0; span < SPANS.length; span++, at += PER_SPAN) {
      double rate = FadingMean.rate(SPANS[span], seen);
      double age = cells[at + AGE] + 1;
      double distance = value - cells[at + MEAN];
      cells[at + MEAN] += rate * distance;
      cells[at + AGE] = (1 - rate) * age;
      FadingMean.add(cells, at + AGE_VARIANCE, (1 - rate) * age * age, rate);
      FadingMean.add(cells, at + COVARIANCE, (1 - rate) * age * distance, rate);
      FadingMean.add(cells, at + VARIANCE, (1 - rate) * distance * distance, rate);
    }
    cells[LEAST] = seen == 1 || value < cells[LEAST] ? value : cells[LEAST];
    cells[GREATEST] = seen == 1 || value > cells[GREATEST] ? value : cells[GREATEST];
    double near = FadingMean.rate(SPANS[NEAR], seen);
    double far = FadingMean.rate(SPANS[FAR], seen);
    FadingMean.add(cells, NEAR_DEVIATION, Math.abs(value - mean(NEAR)), near);
    FadingMean.add(cells, FAR_DEVIATION, Math.abs(value - mean(FAR)), far);
    FadingMean.add(cells, SHARE_ABOVE, value > mean(FAR) ? 1 : 0, far);
    FadingMean.add(cells, SHARE_AT_LEAST, isLeast(value) ? 1 : 0, near);
    cells[LATEST] = value;
  }

  /** Values that were equal may differ by the rounding of the history. */
  private boolean isLeast(double value) {
    return value - cells[LEAST] <= 1e-5 * (cells[GREATEST] - cells[LEAST]);
  }

  double seen() {
    return cells[SEEN];
  }

  double latest() {
    return cells[LATEST];
  }

  double least() {
    return cells[LEAST];
  }

  double greatest() {
    return cells[GREATEST];
  }

  boolean hasMoved() {
    return cells[GREATEST] > cells[LEAST];
  }

  private double mean(int span) {
    return cells[PER_SPAN * span + MEAN];
  }

  /** How far the values usually lie from their mean. Never 0 once they have moved. */
  double deviation() {
    return 0.6 * cells[FAR_DEVIATION]
        + 0.4 * cells[NEAR_DEVIATION]
        + 1e-6 * (cells[GREATEST] - cells[LEAST]);
  }

  private double slope(int span) {
    return cells[PER_SPAN * span + COVARIANCE] / cells[PER_SPAN * span + AGE_VARIANCE];
  }

  /** Fills in the {@link #COUNT} levels and the {@link #SLOPES}, and describes them. */
  void lift(Series series, Origin origin, Inputs inputs) {
    double value = origin.value;
    double perDeviation = 1 / origin.deviation;
    double[] levels = origin.levels;
    int next = 0;
    levels[next++] = value;
    for (int span = 0; span < SPANS.length; span++) {
      levels[next++] = mean(span);
    }
    for (int span : LINES) {
      levels[next++] = mean(span) + slope(span) * cells[PER_SPAN * span + AGE];
    }
    for (int[] median : MEDIANS) {
      double[] sorted = origin.workspace;
      int count = sample(series, value, median[0], median[1], sorted);
      levels[next++] = (sorted[count / 2] + sorted[(count - 1) / 2]) / 2;
      if (median[1] > 1) {
        inputs.put((sorted[count / 8] - value) * perDeviation);
        inputs.put((sorted[count - 1 - count / 8] - value) * perDeviation);
      }
    }
    levels[next] = least();
    for (int i = 1; i < COUNT; i++) {
      inputs.put((levels[i] - value) * perDeviation);
    }
    liftSlopes(origin, inputs);
    inputs.put((cells[GREATEST] - value) * perDeviation);
    boolean positive = least() - series.zero() > -1e-4 * origin.deviation;
    inputs.put(positive ? 2 / (1 + Math.abs(mean(NEAR) - series.zero()) * perDeviation) : -1);
    inputs.put(positive && least() - series.zero() < 1e-4 * origin.deviation ? 1 : 0);
    inputs.ratio(cells[NEAR_DEVIATION] + origin.negligible, origin.deviation, 0.7);
    inputs.put(5 * (cells[SHARE_ABOVE] - 0.5));
    inputs.put(2 * cells[SHARE_AT_LEAST]);
    inputs.ratio(Math.min(seen(), 8000), 150, 0.4);
  }

  private void liftSlopes(Origin origin, Inputs inputs) {
    for (int span = 0, at = 0; span < SLOPES; span++, at += PER_SPAN) {
      double slope = slope(span);
      double variance = cells[at + VARIANCE] + origin.negligible * origin.negligible;
      origin.slopes[span] = slope;
      inputs.put(1.5 * slope * Math.sqrt(cells[at + AGE_VARIANCE] / variance));
      inputs.ratio(
          Math.max(1e-4 * variance, variance - slope * cells[at + COVARIANCE]), variance, 0.5);
    }
  }

  /** For how many steps a slope counts at a step ahead. */
  static double reach(int slope, int step) {
    return step / (1 + step / (DAMPING * SPANS[slope]));
  }

  /** Sorts the present value and earlier ones, and returns how many there are. */
  private static int sample(Series series, double value, int most, int widest, double[] sorted) {
    long stride = Math.max(1, Math.min(widest, series.now() / (most - 1)));
    sorted[0] = value;
    int count = 1;
    for (int i = 1; i < most; i++) {
      double earlier = series.back(i * stride);
      count = Double.isNaN(earlier) ? count : insert(sorted, count, earlier);
    }
    return count;
  }

  /** Into so many sorted values, which is quicker for a few than {@link Arrays#sort}. */
  static int insert(double[] sorted, int count, double value) {
    int place = count;
    for (; place > 0 && sorted[place - 1] > value; place--) {
      sorted[place] = sorted[place - 1];
    }
    sorted[place] = value;
    return count + 1;
  }
}
