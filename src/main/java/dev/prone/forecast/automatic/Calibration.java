package dev.prone.forecast.automatic;

import static dev.prone.forecast.shared.QuantilePaths.KNOTS;

import dev.prone.forecast.shared.Ablation;
import dev.prone.support.FastMath;

/**
 * Makes the prior's quantiles hold their shares on one channel, in one {@link Band} of steps ahead.
 * A value beyond a quantile moves that away from the median, and any other value moves it back, in
 * steps that cancel at its level. That is adaptive conformal inference (Gibbs and Candès, 2021) on
 * the logarithm of the distance.
 */
final class Calibration {
  /** The knots that are tracked. The others go with their neighbours. */
  static final int[] TRACKED = {1, 3, 7, 9, 4, 6};

  // Their places among the cells, each of which holds the logarithm of a factor.
  private static final int LOWEST = 0;
  private static final int LOW = 1;
  private static final int HIGH = 2;
  private static final int HIGHEST = 3;
  private static final int UNDER_MIDDLE = 4;
  private static final int OVER_MIDDLE = 5;

  private static final double OUTER_SHARE = 0.05;
  private static final double INNER_SHARE = 0.2;
  private static final double INNERMOST_SHARE = 0.35;
  private static final double GAIN = Ablation.CALIBRATION.isOn() ? 0.012 : 0;
  private static final double TAIL_GAIN = 1.5;
  private static final double LEAST = -1.5;
  private static final double LEAST_OF_TAIL = -1;
  private static final double GREATEST = 2.5;

  /**
   * Below the prior's width, it moves this many times faster at first, and half that after so many
   * values. Above it does not, since a run of misses is mostly one event that was missed.
   */
  private static final double YOUNG_GAIN = 8;

  private static final double YOUNG = 60;

  /** A logarithm of about this size comes about by chance. */
  private static final double CHANCE = 0.4;

  /** After the logarithms: how many independent values it has had. */
  private static final int SEEN = TRACKED.length;

  /** And how far the median is moved, in its distance from the nearer of the inner quantiles. */
  private static final int MIDDLE = SEEN + 1;

  private static final double MIDDLE_GAIN = 0.6;
  private static final double FURTHEST_MIDDLE = 0.8;

  private static final int CELLS = SEEN + 2;

  private final double[] cells = new double[CELLS];

  /**
   * Takes what came.
   *
   * @param rounding how far a value may lie from a quantile that is published as that value
   * @param quantiles as they were issued at the tracked knots, from {@code at} on
   */
  void add(
      double value, double rounding, float[] quantiles, int at, float median, double independent) {
    cells[SEEN] += independent;
    double gain = GAIN * independent;
    // The interval must hold its share, even at some cost in noise.
    double ofTails = TAIL_GAIN * GAIN * Math.sqrt(independent);
    double under = shareBelow(quantiles[at + LOW], value, rounding);
    double over = 1 - shareBelow(quantiles[at + HIGH], value, rounding);
    double haste = cells[LOW] + cells[HIGH] < 0 ? YOUNG_GAIN * YOUNG / (YOUNG + cells[SEEN]) : 0;
    double young = gain * haste;
    float width = quantiles[at + HIGHEST] - quantiles[at + LOWEST];
    // A quantile that lies on the median, as at a floor, cannot be moved by any factor.
    boolean lowMoves = median - quantiles[at + LOW] > 0.01 * width;
    boolean highMoves = quantiles[at + HIGH] - median > 0.01 * width;
    double share = lowMoves && highMoves ? 2 * INNER_SHARE : INNER_SHARE;
    double outside = (lowMoves ? under : 0) + (highMoves ? over : 0);
    if (lowMoves) {
      move(LOW, under, INNER_SHARE, gain, LEAST);
      move(LOW, outside, share, young, LEAST);
    }
    if (highMoves) {
      move(HIGH, over, INNER_SHARE, gain, LEAST);
      move(HIGH, outside, share, young, LEAST);
    }
    if (lowMoves && highMoves) {
      double moved =
          cells[MIDDLE] + MIDDLE_GAIN * gain * (1 - 2 * shareBelow(median, value, rounding));
      cells[MIDDLE] = Math.max(-FURTHEST_MIDDLE, Math.min(FURTHEST_MIDDLE, moved));
      move(
          UNDER_MIDDLE,
          shareBelow(quantiles[at + UNDER_MIDDLE], value, rounding),
          INNERMOST_SHARE,
          gain,
          LEAST);
      move(
          OVER_MIDDLE,
          1 - shareBelow(quantiles[at + OVER_MIDDLE], value, rounding),
          INNERMOST_SHARE,
          gain,
          LEAST);
    }
    // Where no value can fall below the interval, its upper bound takes over that share.
    boolean below = value + rounding < quantiles[at + LOWEST];
    move(LOWEST, below ? 1 : 0, OUTER_SHARE, ofTails, LEAST_OF_TAIL);
    move(
        HIGHEST,
        below || value - rounding > quantiles[at + HIGHEST] ? 1 : 0,
        2 * OUTER_SHARE,
        ofTails,
        LEAST_OF_TAIL);
  }

  /** A rounded value stands for all that would have been rounded to it. */
  private static double shareBelow(double quantile, double value, double rounding) {
    return Math.max(0, Math.min(1, 0.5 + (quantile - value) / (2 * rounding)));
  }

  /** Leaves the prior's width alone until the misses say more than chance would. */
  private static double shrunk(double logarithm) {
    double square = logarithm * logarithm;
    return logarithm * square / (square + CHANCE * CHANCE);
  }

  private void move(int cell, double missed, double share, double gain, double least) {
    double moved = cells[cell] + gain * (missed - share) / Math.sqrt(share);
    cells[cell] = moved < least ? least : moved > GREATEST ? GREATEST : moved;
  }

  /**
   * By knot, what its distance from the median is multiplied by. The tails move with their side.
   * The median's own place holds how far it is moved.
   */
  void factors(double gain, double[] into) {
    into[3] = gain * FastMath.exp(shrunk(cells[LOW]));
    into[7] = gain * FastMath.exp(shrunk(cells[HIGH]));
    into[1] = into[3] * FastMath.exp(cells[LOWEST]);
    into[9] = into[7] * FastMath.exp(cells[HIGHEST]);
    into[0] = into[1];
    into[2] = (into[1] + into[3]) / 2;
    into[4] = into[3] * FastMath.exp(shrunk(cells[UNDER_MIDDLE]));
    into[5] = cells[MIDDLE];
    into[6] = into[7] * FastMath.exp(shrunk(cells[OVER_MIDDLE]));
    into[8] = (into[7] + into[9]) / 2;
    into[KNOTS - 1] = into[9];
  }
}
