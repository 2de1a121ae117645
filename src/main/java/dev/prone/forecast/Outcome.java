package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one accepted input led to.
 *
 * @param steps how far it lies after the input before it: 1, more if steps were skipped, and 0 if
 *     it begins a trajectory, as does a pair that starts elsewhere than the last one ended. Unless
 *     the sampling is even, only 0 has a meaning: go by the times. It has none without a forecast.
 * @param forecast null where {@code forecast-every} leaves it out, and unless the input is the
 *     stream's newest
 * @param refresh null unless the model was refreshed
 */
public record Outcome(
    @Internal int steps,
    @Nullable Forecast forecast,
    @Nullable Diagnostics refresh,
    List<Alert> alerts,
    @Internal Sampling sampling,
    Timing timing) {
  @Internal
  public Outcome {}
}
