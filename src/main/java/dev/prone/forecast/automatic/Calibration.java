package dev.prone.forecast.automatic;

import static dev.prone.forecast.QuantilePaths.KNOTS;
import static dev.prone.forecast.QuantilePaths.MEDIAN;

import dev.prone.forecast.Ablation;
import dev.prone.support.FastMath;

/**
 * Makes the prior's quantiles hold their shares on one channel, in one {@link Band} of steps ahead.
 * A value beyond a quantile moves that away from the median, and any other value moves it back, in
 * steps that cancel at its level. That is adaptive conformal inference (Gibbs and Candès, 2021) on
 * the logarithm of the distance.
 */
final class Calibration {
  /** The knots that are tracked. The others go with their neighbours. */
  static final int[] TRACKED = {1, 3, 7, 9};

  private static final double[] TAILS = {0.05, 0.2, 0.2, 0.05};
  private static final double GAIN = Ablation.CALIBRATION.isOn() ? K.of("cg", 0.012) : 0;
  private static final double LEAST = -1.5;
  private static final double GREATEST = 2.5;

  private static final double YOUNG_GAIN = K.of("yc", 8);
  private static final double YOUNG = K.of("yn", 30);

  /** After the logarithms: how many independent values it has had. */
  private static final int SEEN = TRACKED.length;

  static final int CELLS = SEEN + 1;

  private final double[] cells;

  Calibration(double[] cells) {
    this.cells = cells;
  }

  /**
   * Takes what came.
   *
   * @param quantiles as they were issued at the tracked knots, from {@code at} on
   */
  void add(float value, float[] quantiles, int at, float median, double independent) {
    cells[SEEN] += independent;
    double gain = GAIN * Math.sqrt(independent);
    double young = 1 + YOUNG_GAIN * YOUNG / (YOUNG + cells[SEEN]);
    float width = quantiles[at + TRACKED.length - 1] - quantiles[at];
    for (int i = 0; i < TRACKED.length; i++) {
      // A quantile that lies on the median, as at a floor, cannot be moved by any factor.
      if (Math.abs(quantiles[at + i] - median) > 0.01 * width) {
        boolean beyond =
            TRACKED[i] < MEDIAN ? value < quantiles[at + i] : value > quantiles[at + i];
        double step = (TAILS[i] > 0.1 ? young : 1) * gain / Math.sqrt(TAILS[i]);
        double moved = cells[i] + step * ((beyond ? 1 : 0) - TAILS[i]);
        cells[i] = moved < LEAST ? LEAST : moved > GREATEST ? GREATEST : moved;
      }
    }
  }

  /**
   * By knot, what its distance from the median is multiplied by. The tails move with their side.
   */
  void factors(double gain, double[] into) {
    into[3] = gain * FastMath.exp(cells[1]);
    into[7] = gain * FastMath.exp(cells[2]);
    into[1] = into[3] * FastMath.exp(cells[0]);
    into[9] = into[7] * FastMath.exp(cells[3]);
    into[0] = into[1];
    into[2] = (into[1] + into[3]) / 2;
    into[4] = into[3];
    into[6] = into[7];
    into[8] = (into[7] + into[9]) / 2;
    into[KNOTS - 1] = into[9];
  }

  double[] cells() {
    return cells;
  }
}
