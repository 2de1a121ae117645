package dev.prone.forecast;

import dev.prone.support.Internal;
import dev.prone.support.Limits;

/**
 * Where a model's outputs have been, which tells a path that blows up from one that grows as the
 * data did.
 *
 * @param low each output's least value; empty, like {@code high}, if nothing is known
 * @param growth the factor by which one step widened the range, at least 1
 */
@Internal
public record Reach(double[] low, double[] high, double growth) {
  public static final Reach UNKNOWN = new Reach(new double[0], new double[0], 1);

  /** A path may stray this many times the range seen, before growth is allowed for. */
  private static final double LEEWAY = 100;

  /** A range below this share of the values is rounding. */
  private static final double RESOLUTION = 1e-9;

  /** Whether outputs lie near enough to the data to stand in for some. */
  public boolean isNear(double[] outputs) {
    return allows(low.length == 0 ? outputs : low, outputs, 1);
  }

  /** Whether outputs are believable this many steps after those at {@code start}. */
  public boolean allows(double[] start, double[] outputs, int steps) {
    double leeway = LEEWAY * (steps == 1 ? growth : StrictMath.pow(growth, steps));
    for (int c = 0; c < outputs.length; c++) {
      if (!(Math.abs(outputs[c]) <= Limits.MAGNITUDE)) {
        return false;
      }
      double range = low.length == 0 ? 0 : Math.max(high[c], start[c]) - Math.min(low[c], start[c]);
      double yardstick = range + RESOLUTION * Math.abs(start[c]);
      if (range > 0 && Math.abs(outputs[c] - start[c]) > leeway * yardstick) {
        return false;
      }
    }
    return true;
  }
}
