package dev.prone.backtest;

import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.ErrorRatio;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a stream's forecasts fared in a backtest. What is unknown is NaN.
 *
 * @param horizon the longest of the forecasts that were scored
 * @param season in steps, at the stream's end
 * @param forecasts how many were scored
 * @param sampled whether forecasts or channels were left out to bound memory
 */
record Score(
    List<ChannelScore> channels,
    int horizon,
    int season,
    long forecasts,
    boolean sampled,
    Clock clock) {
  static final Score NONE =
      new Score(List.of(), 0, 1, 0, false, new Clock(null, Double.NaN, Sampling.EVEN));

  /** The steps at the stream's end; {@code time} is null for a stream that has none. */
  record Clock(@Nullable Time time, double step, Sampling sampling) {}

  static ErrorRatio ratio(List<ChannelScore> channels) {
    return ratioOf(channels.stream().map(ChannelScore::total).toList());
  }

  private static ErrorRatio ratioOf(List<Errors> channels) {
    return ErrorRatio.of(
        channels.stream().mapToDouble(Errors::squared).toArray(),
        channels.stream().mapToDouble(Errors::lastValueSquared).toArray());
  }

  /** The channels that have a ratio, the highest first. */
  static List<ChannelScore> worstFirst(List<ChannelScore> channels) {
    return channels.stream()
        .filter(channel -> channel.total().ratio() >= 0)
        .sorted(Comparator.comparingDouble(channel -> -channel.total().ratio()))
        .toList();
  }

  ErrorRatio ratio() {
    return ratio(channels);
  }

  /** Index 0 is one step ahead. */
  double ratioAt(int index) {
    return ratioOf(channels.stream().map(channel -> channel.at(index)).toList()).mean();
  }

  QuantileErrors quantileErrors() {
    return QuantileErrors.of(channels);
  }

  Errors total() {
    return channels.stream().map(ChannelScore::total).reduce(Errors.NONE, Errors::plus);
  }

  /**
   * The mean over channels of an error in units of their variance; those with none are left out. As
   * in published benchmarks, differences are plain ones, even for angles.
   */
  double standardised(ToDoubleFunction<Errors> meanSquare) {
    return channels.stream()
        .mapToDouble(
            channel -> meanSquare.applyAsDouble(channel.plainTotal()) / channel.spread.variance())
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
