package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.QuantilePaths.Level;
import java.util.Arrays;

/**
 * The distribution of one channel's errors, in units of their expected scale, for each octave.
 *
 * <p>Its quantiles at fixed levels, the <em>knots</em>, are tracked by Robbins and Monro's method
 * and kept in order. Their distances from the median are multiplied by a width, which a value
 * outside the interval raises and a value inside lowers, in steps that cancel at the coverage
 * wanted. That is adaptive conformal inference on the logarithm of the width.
 */
final class ErrorShape {
  private static final double[] LEVELS = {
    0.005, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.995
  };
  static final String SHAPE = LEVELS.length + " knots";

  private static final int KNOTS = LEVELS.length;
  private static final int MEDIAN = KNOTS / 2;

  /** By knot: one over the share of errors between its neighbours. */
  private static final float[] PER_SHARE = new float[KNOTS];

  /** By knot: the most that is believed of the quantile function's slope. */
  private static final float[] STEEPEST = new float[KNOTS];

  /** By knot: its level, for an error above it, then its level less 1, for one below. */
  private static final float[] EXCESS = new float[2 * KNOTS];

  /** Added to the distance between knots, so that knots that have met can part. */
  private static final float LEAST_GAP = 0.02f;

  // The knots' rate falls from 1 / prior, as a mean's would, to its least.
  private static final double PRIOR = 280;
  private static final double LEAST_RATE = 0.004;

  /** Slows the knots of the octaves whose errors come in long runs. */
  private static final double FAR_SLOWING = 3;

  private static final int LAST_NEAR_OCTAVE = 5;

  private static final double GAIN = 0.035;

  /** More gain at first, which has halved after so many errors. */
  private static final double YOUNG_GAIN = 0.35;

  private static final double YOUNG_ERRORS = 100;

  private static final double LEAST_WIDTH = 0.05;
  private static final double GREATEST_WIDTH = 20;

  static {
    for (int k = 0; k < KNOTS; k++) {
      PER_SHARE[k] =
          (float) (1 / (LEVELS[Math.min(k + 1, KNOTS - 1)] - LEVELS[Math.max(k - 1, 0)]));
      STEEPEST[k] = (float) (0.75 / (LEVELS[k] * (1 - LEVELS[k])));
      EXCESS[2 * k] = (float) LEVELS[k];
      EXCESS[2 * k + 1] = (float) (LEVELS[k] - 1);
    }
  }

  static Level place(double level) {
    return Level.of(level, Arrays.stream(LEVELS).boxed().toList());
  }

  private float[] knots = {};
  private float[] widths = {};

  /** Begins an octave with the knots of another, or with logistic ones if that is negative. */
  void begin(int octave, int like) {
    widths = Arrays.copyOf(widths, Math.max(widths.length, octave + 1));
    knots = Arrays.copyOf(knots, KNOTS * widths.length);
    widths[octave] = 1;
    for (int k = 0; k < KNOTS; k++) {
      knots[KNOTS * octave + k] =
          like < 0 ? (float) (Level.logit(LEVELS[k]) / StrictMath.log(4)) : knots[KNOTS * like + k];
    }
  }

  double quantile(int octave, Level level) {
    int at = KNOTS * octave;
    double below = knots[at + level.knot()];
    double tracked = below + level.fraction() * (knots[at + level.knot() + 1] - below);
    return knots[at + MEDIAN] + widths[octave] * (tracked - knots[at + MEDIAN]);
  }

  /** Moves the knots by the octave's {@code count}th error, which has so much weight. */
  void learn(int octave, double count, double error, double weight) {
    double overlap = ScoredHorizons.overlap(octave);
    double inverseRate = Math.min(PRIOR * overlap + count, overlap * (1 / LEAST_RATE));
    float rate =
        (float) (weight / (octave > LAST_NEAR_OCTAVE ? FAR_SLOWING * inverseRate : inverseRate));
    int at = KNOTS * octave;
    float seen = (float) error;
    float below = knots[at];
    for (int k = 0; k < KNOTS; k++) {
      float knot = knots[at + k];
      float above = k < KNOTS - 1 ? knots[at + k + 1] : knot;
      float slope = Math.min(STEEPEST[k], (above - below + LEAST_GAP) * PER_SHARE[k]);
      // With no branch, which would be mispredicted half of the time.
      knots[at + k] =
          knot + rate * slope * EXCESS[2 * k + (Float.floatToRawIntBits(seen - knot) >>> 31)];
      below = knot;
    }
    for (int k = 1; k <= MEDIAN; k++) {
      if (knots[at + MEDIAN + k] < knots[at + MEDIAN + k - 1]) {
        knots[at + MEDIAN + k] = knots[at + MEDIAN + k - 1];
      }
      if (knots[at + MEDIAN - k] > knots[at + MEDIAN - k + 1]) {
        knots[at + MEDIAN - k] = knots[at + MEDIAN - k + 1];
      }
    }
  }

  /**
   * Corrects the width by how one of the octave's intervals fared.
   *
   * @param excess 1 for a miss or 0 for a hit, less the share that is meant to miss
   */
  void correct(int octave, double count, double excess) {
    // Far steps hear of their misses late and in runs, so the gain falls with the step.
    double gain =
        3
            * (GAIN * (YOUNG_ERRORS + count) + YOUNG_GAIN * YOUNG_ERRORS)
            / ((YOUNG_ERRORS + count) * (2 + (1 << octave)));
    double logarithm = gain * excess;
    double width = widths[octave] * (1 + logarithm * (1 + logarithm / 2));
    widths[octave] = (float) ErrorScale.clamp(width, LEAST_WIDTH, GREATEST_WIDTH);
  }
}
