package dev.prone.forecast.monitor;

import java.util.Arrays;

/**
 * How much larger than usual one channel's error is expected to be. The logarithm of that factor is
 * a regression for each octave, learned by stochastic gradient descent, on how restless the channel
 * is, how far it is forecast to move and how high it is forecast to be. To that, all octaves add
 * one profile over the {@link CalendarSlots}.
 */
final class ErrorScale {
  private static final int CONSTANT = 0;
  private static final int UNREST = 1;
  private static final int MOVE = 2;
  private static final int HEIGHT = 3;
  private static final int WEIGHTS = 4;
  private static final float[] FRESH = {0, 0.4f, 0.1f, 0.1f};

  // Each rate falls from 1 / prior, as a mean's would, to its least.
  private static final double PRIOR = 60;
  private static final double PRIOR_PER_ERROR = 0.2;
  private static final double LEAST_RATE = 0.002;
  private static final double PROFILE_PRIOR = 150;
  private static final double LEAST_PROFILE_RATE = 0.00125;

  // Of logarithms. Long spells with no error must not use up the scale.
  private static final double LEAST = -3;
  private static final double GREATEST = 2;
  private static final double MAX_TERM = 2;

  /** The median size of an error that has the scale it was expected to. */
  private static final double TYPICAL = 0.8;

  private float[] weights = {};

  /** By slot: the logarithm, then how many errors it has had. */
  private float[] profile = {};

  /** Begins an octave with the weights of another, or with a first guess if that is negative. */
  void begin(int octave, int like) {
    weights = Arrays.copyOf(weights, Math.max(weights.length, WEIGHTS * (octave + 1)));
    System.arraycopy(
        like < 0 ? FRESH : weights,
        WEIGHTS * Math.max(0, like),
        weights,
        WEIGHTS * octave,
        WEIGHTS);
  }

  /** The regressor for {@link MeanErrors#unrest}. */
  static double unrest(double ratio) {
    return RoughLog.log(ratio + 0.03);
  }

  /** The regressor for a forecast change; bounded, as a good model's changes dwarf its errors. */
  static double move(double change, double meanError) {
    double size = Math.abs(change);
    return 3 * size / (size + 3 * meanError + Double.MIN_NORMAL) - 0.6;
  }

  double factor(int octave, double unrest, double move, double height, int slot) {
    int at = WEIGHTS * octave;
    double logarithm =
        weights[at + CONSTANT]
            + weights[at + UNREST] * unrest
            + weights[at + MOVE] * move
            + weights[at + HEIGHT] * height
            + (profile.length == 0 ? 0 : profile[2 * slot]);
    return RoughLog.exp(clamp(logarithm, LEAST, GREATEST));
  }

  /**
   * Learns from an error, and returns it in units of the scale that was expected.
   *
   * @param error in units of its lead's mean error
   * @param count of the octave's errors so far
   */
  double learn(
      int octave,
      double count,
      double error,
      double weight,
      double unrest,
      double move,
      double height,
      CalendarSlots calendar) {
    int slot = calendar.slot(0);
    double factor = factor(octave, unrest, move, height, slot);
    double standard = error / factor;
    // Of the log-logistic likelihood: bounded, so that no outlier counts for much.
    double gradient = weight * (2 - 4 * TYPICAL / (Math.abs(standard) + TYPICAL));
    if (factor <= RoughLog.exp(LEAST) && gradient < 0) {
      return standard;
    }
    double overlap = ScoredHorizons.overlap(octave);
    double inverseRate =
        Math.min(PRIOR * overlap + PRIOR_PER_ERROR * count, overlap * (1 / LEAST_RATE));
    double step = gradient / inverseRate;
    int at = WEIGHTS * octave;
    weights[at + CONSTANT] = (float) clamp(weights[at + CONSTANT] + step, -MAX_TERM, MAX_TERM);
    weights[at + UNREST] = share(weights[at + UNREST] + step * unrest);
    weights[at + MOVE] = share(weights[at + MOVE] + step * move);
    weights[at + HEIGHT] = share(weights[at + HEIGHT] + step * height / 2);
    if (calendar.weight() > 0) {
      learnProfile(slot, gradient, calendar.weight());
    }
    return standard;
  }

  private void learnProfile(int slot, double gradient, double weight) {
    profile = profile.length == 0 ? new float[2 * CalendarSlots.COUNT] : profile;
    double seen = PROFILE_PRIOR + profile[2 * slot + 1];
    double rate = seen * LEAST_PROFILE_RATE < 1 ? 1 / seen : LEAST_PROFILE_RATE;
    profile[2 * slot] =
        (float) clamp(profile[2 * slot] + weight * rate * gradient, -MAX_TERM, MAX_TERM);
    profile[2 * slot + 1] += (float) weight;
  }

  /** With no branch, as weights often rest at a limit. */
  private static float share(double weight) {
    return Math.max(0, Math.min(1, (float) weight));
  }

  static double clamp(double value, double least, double greatest) {
    return value < least ? least : value > greatest ? greatest : value;
  }
}
