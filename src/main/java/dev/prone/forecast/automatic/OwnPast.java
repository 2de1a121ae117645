package dev.prone.forecast.automatic;

import dev.prone.forecast.Settings;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import dev.prone.regression.Autoregression;
import dev.prone.support.Vectors;

/**
 * The regression of a series on its own delays, which serves cycles that share no period, such as
 * the tides. It is fitted to the history from time to time, and relifted one step after another.
 */
final class OwnPast {
  private static final int MAX_DELAYS = 56;
  private static final int FIT_EVERY = 512;
  private static final int FIRST_FIT = 24;

  private Autoregression fit = Autoregression.NONE;
  private long due = FIRST_FIT;

  /** Takes the series' present step. */
  void add(Series series, Settings settings) {
    if (series.now() >= due) {
      double halfLife =
          settings.memory().map(Correction::halfLife).orElse(Double.POSITIVE_INFINITY);
      int rows = (int) Math.min(History.EXACT - 4, Math.max(FIRST_FIT, 2 * halfLife));
      fit = Autoregression.of(series.means(rows, 1), MAX_DELAYS);
      due =
          series.now()
              + Math.min(
                  settings.refreshEvery().orElse(FIT_EVERY), 1 + Math.min(rows, series.now()) / 6);
    }
  }

  /** The changes from the present value; empty if it has no fit, or lacks a delay. */
  double[] forecast(Series series, int steps) {
    double[] k = fit.coefficients();
    double[] values = new double[k.length + steps];
    for (int i = 0; i < k.length; i++) {
      values[i] = series.back(k.length - 1 - i) - fit.mean();
    }
    double[] path = new double[k.length == 0 ? 0 : steps];
    for (int h = 0; h < path.length; h++) {
      values[k.length + h] = Vectors.dot(k, values, h);
      path[h] = values[k.length + h] - values[k.length - 1];
    }
    return path.length == 0 || Double.isNaN(path[0]) ? new double[0] : path;
  }
}
