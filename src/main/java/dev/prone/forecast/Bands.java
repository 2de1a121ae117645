package dev.prone.forecast;

import dev.prone.support.Internal;

/**
 * Paths around a forecast, each of which a share of the values is expected to stay below.
 *
 * @param levels those shares: first of the interval's lower and upper bound
 * @param paths by level, then by channel, then by step ahead; NaN until there are errors to go by
 */
@Internal
public record Bands(double[] levels, double[][][] paths) {
  public static final int LOWER = 0;
  public static final int UPPER = 1;

  /** For a field too wide to have any. */
  public static final Bands NONE = new Bands(new double[0], new double[0][][]);
}
