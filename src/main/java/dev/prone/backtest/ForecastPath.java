package dev.prone.backtest;

import dev.prone.forecast.Forecast;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One channel of a forecast, and what has come true of it so far. Index 0 is one step ahead. */
final class ForecastPath {
  private final double lastValue;
  private final double[] values;
  private final double @Nullable [] lower;
  private final double @Nullable [] upper;

  /** Of the {@link QuantileErrors#LEVELS}, or of none. */
  private final double[][] quantiles;

  private final double[] lastSeason;
  private final double scale;
  private final double[] actual;
  private final long resetsBefore;
  private boolean spansReset;

  /**
   * @param channel its place in the forecast
   * @param lastValue what assuming no change would have forecast
   * @param resetsBefore the channel's resets up to that value
   */
  ForecastPath(
      Forecast forecast, int channel, double lastValue, long resetsBefore, SeasonalNaive naive) {
    this.lastValue = lastValue;
    this.resetsBefore = resetsBefore;
    values = forecast.values()[channel];
    lower = forecast.lower() == null ? null : forecast.lower()[channel];
    upper = forecast.upper() == null ? null : forecast.upper()[channel];
    quantiles =
        forecast.levels().equals(QuantileErrors.LEVELS)
            ? Arrays.stream(forecast.quantiles())
                .map(paths -> paths[channel])
                .toArray(double[][]::new)
            : new double[0][];
    lastSeason = naive.cycle(hasQuantiles() ? values.length : 0, lastValue);
    scale = naive.meanError();
    actual = new double[values.length];
    Arrays.fill(actual, Double.NaN);
  }

  void observe(int index, double value, long resets) {
    actual[index] = value;
    spansReset |= resets != resetsBefore;
  }

  int horizon() {
    return values.length;
  }

  double lastValue() {
    return lastValue;
  }

  boolean spansReset() {
    return spansReset;
  }

  double valueAt(int index) {
    return values[index];
  }

  double actualAt(int index) {
    return actual[index];
  }

  boolean hasQuantiles() {
    return quantiles.length > 0;
  }

  double quantileAt(int level, int index) {
    return hasQuantiles() ? quantiles[level][index] : Double.NaN;
  }

  /** Only of a path that has quantiles. */
  double seasonalNaiveAt(int index) {
    return lastSeason[index % lastSeason.length];
  }

  /** {@link SeasonalNaive#meanError} at the origin. */
  double scale() {
    return scale;
  }

  double lowerAt(int index) {
    return lower == null ? Double.NaN : lower[index];
  }

  double upperAt(int index) {
    return upper == null ? Double.NaN : upper[index];
  }
}
