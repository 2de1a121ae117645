package dev.prone.backtest;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.shared.PathArrays;
import java.util.Arrays;

/** One channel of a forecast, and what has come true of it so far. Index 0 is one step ahead. */
final class ForecastPath {
  /** What assuming no change would have forecast. */
  final double lastValue;

  final double[] values;
  final double[] actual;

  /** NaN where there is no interval. */
  final double[] lower;

  final double[] upper;

  /** Of the {@link QuantileErrors#LEVELS}, or of none. */
  final double[][] quantiles;

  /** The seasonal naive forecast, to be repeated up to the horizon. */
  final double[] lastSeason;

  /** {@link SeasonalNaive#meanError} at the origin. */
  final double scale;

  private final long resetsBefore;
  private boolean spansReset;

  /** With the channel's place in the forecast, and its resets up to the last value. */
  ForecastPath(
      Forecast forecast, int channel, double lastValue, long resetsBefore, SeasonalNaive naive) {
    this.lastValue = lastValue;
    this.resetsBefore = resetsBefore;
    values = forecast.values()[channel];
    actual = PathArrays.missing(values.length);
    lower = forecast.lower() == null ? actual.clone() : forecast.lower()[channel];
    upper = forecast.upper() == null ? lower : forecast.upper()[channel];
    boolean scored = forecast.levels().equals(QuantileErrors.LEVELS);
    quantiles = new double[scored ? QuantileErrors.LEVELS.size() : 0][];
    Arrays.setAll(quantiles, level -> forecast.quantiles()[level][channel]);
    lastSeason = naive.cycle(scored ? values.length : 0, lastValue);
    scale = naive.meanError();
  }

  void observe(int index, double value, long resets) {
    actual[index] = value;
    spansReset |= resets != resetsBefore;
  }

  int horizon() {
    return values.length;
  }

  boolean spansReset() {
    return spansReset;
  }
}
