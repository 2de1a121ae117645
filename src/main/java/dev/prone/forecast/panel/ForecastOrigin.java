package dev.prone.forecast.panel;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the members of one channel forecast from.
 *
 * @param steps how far to forecast: on the channel's own clock, or for joint members the stream's
 * @param past null in a stream of pairs
 * @param summaries of the seasons, as {@link Seasons#ahead} gives them; empty for joint members
 * @param joint the channel's part in its group's forecasts
 */
record ForecastOrigin(
    int steps, @Nullable ChannelHistory past, double[] summaries, JointPaths joint) {
  static ForecastOrigin onOwnClock(int steps, ChannelHistory past, JointPaths joint) {
    return new ForecastOrigin(steps, past, past.seasons().ahead(steps), joint);
  }

  static ForecastOrigin onStreamClock(int steps, @Nullable ChannelHistory past, JointPaths joint) {
    return new ForecastOrigin(steps, past, new double[0], joint);
  }

  ChannelHistory history() {
    return Objects.requireNonNull(past, "A stream of pairs has no past");
  }
}
