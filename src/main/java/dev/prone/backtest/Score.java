package dev.prone.backtest;

import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.ErrorRatio;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How a stream's forecasts fared in a backtest. What is unknown is NaN.
 *
 * @param forecasts how many were scored
 * @param sampled whether forecasts or channels were left out to bound memory
 */
record Score(List<ChannelScore> channels, int horizon, long forecasts, boolean sampled) {
  static double ratio(List<ChannelScore> channels) {
    return ratioOf(channels.stream().map(ChannelScore::total).toList());
  }

  private static double ratioOf(List<Errors> channels) {
    return ErrorRatio.of(
        channels.stream().mapToDouble(Errors::squared).toArray(),
        channels.stream().mapToDouble(Errors::lastValueSquared).toArray());
  }

  double ratio() {
    return ratio(channels);
  }

  /** Index 0 is one step ahead. */
  double ratioAt(int index) {
    return ratioOf(channels.stream().map(channel -> channel.at(index)).toList());
  }

  Errors total() {
    return channels.stream().map(ChannelScore::total).reduce(Errors.NONE, Errors::plus);
  }

  /**
   * The mean over channels of an error in units of their variance; those with none are left out.
   */
  double standardised(ToDoubleFunction<Errors> meanSquare) {
    return channels.stream()
        .mapToDouble(channel -> meanSquare.applyAsDouble(channel.total()) / channel.variance())
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
