package dev.prone.forecast.shared;

import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How a stream's squared errors compare with those of repeating the last value: below 1 is better.
 * A channel that is unscored or never moved has no ratio, and both figures are NaN if none has.
 *
 * @param mean the geometric mean of the channels' ratios
 * @param worst the highest of them
 */
@Internal
public record ErrorRatio(double mean, double worst) {
  /** Nothing beats the last value on a random walk, so a mean up to this is no failure. */
  private static final double CLEARLY_WORSE = 1.1;

  /** The same of one channel. Among several random walks, chance takes the worst much higher. */
  public static final double CHANNEL_FAILS = 1.5;

  /**
   * In the geometric mean, no ratio counts as less than this share of their average. One channel
   * that is forecast exactly would otherwise make it 0, whatever the others did.
   */
  private static final double LEAST_SHARE = 0.01;

  public static ErrorRatio of(double[] squaredErrors, double[] lastValueSquaredErrors) {
    double[] ratios =
        IntStream.range(0, squaredErrors.length)
            .filter(c -> lastValueSquaredErrors[c] > 0)
            .mapToDouble(c -> squaredErrors[c] / lastValueSquaredErrors[c])
            .toArray();
    double worst = Arrays.stream(ratios).max().orElse(Double.NaN);
    double least = LEAST_SHARE * Arrays.stream(ratios).average().orElse(Double.NaN);
    double logarithms = 0;
    for (double ratio : ratios) {
      logarithms += StrictMath.log(Math.max(ratio, least));
    }
    return new ErrorRatio(StrictMath.exp(logarithms / ratios.length), worst);
  }

  /** Whether a channel fails, and the mean does not show it. */
  public boolean isMixed() {
    return worst > CHANNEL_FAILS && mean <= CLEARLY_WORSE;
  }
}
