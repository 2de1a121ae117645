package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The channels' values at one time. It is paired with the reading before it.
 *
 * @param time null if readings are simply consecutive steps
 * @param values one for each channel; NaN where a value is missing
 * @param trajectory no pair spans a change in this
 * @param plan the coming values of control channels, from one step ahead
 */
public record Reading(
    @Nullable Time time,
    List<String> channels,
    double[] values,
    @Nullable String trajectory,
    Map<String, double[]> plan)
    implements Snapshot {

  public Reading(@Nullable Time time, List<String> channels, double... values) {
    this(time, channels, values, null, Map.of());
  }

  /** NaN if it lacks the channel, or its value. */
  @Internal
  public double valueOf(String channel) {
    int place = channels.indexOf(channel);
    return place < 0 ? Double.NaN : values[place];
  }

  @Internal
  public Reading at(@Nullable Time when) {
    return new Reading(when, channels, values, trajectory, plan);
  }

  /** A copy that its sender cannot change, without the plan. */
  @Internal
  public Reading kept() {
    return new Reading(time, channels, values.clone(), trajectory, Map.of());
  }

  public Reading inTrajectory(@Nullable String name) {
    return new Reading(time, channels, values, name, plan);
  }

  public Reading withPlan(Map<String, double[]> coming) {
    return new Reading(time, channels, values, trajectory, coming);
  }
}
