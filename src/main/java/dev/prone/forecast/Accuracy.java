package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;

/**
 * How recent forecasts fared once their targets arrived. What is unknown is NaN.
 *
 * @param error RMS error by channel, over all steps ahead
 * @param lastValueError the same for repeating the last value
 * @param ratio squared error over that of repeating the last value, as a geometric mean over
 *     channels: below 1 is better
 * @param worstRatio the highest ratio of any channel
 * @param ratioByStep the mean ratio for each step ahead
 * @param coverage by channel, the share of values that fell within the intervals
 */
public record Accuracy(
    List<String> channels,
    double[] error,
    double[] lastValueError,
    double ratio,
    double worstRatio,
    double[] ratioByStep,
    double[] coverage) {
  @Internal
  public Accuracy {}
}
