package dev.prone.forecast.monitor;

import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/** Watches one channel's one-step errors for a surprising reading and for lasting changes. */
final class ChangeDetector {
  /** What was found. */
  enum Finding {
    /** The first move of a channel that was always constant. */
    AWAKE,
    SURPRISE,
    HIGHER,
    LOWER,
    ROUGHER,
    CALMER
  }

  // The errors that it takes to have a scale, to know a surprise, and to know a change.
  private static final int SCALE_AFTER = 8;
  private static final int SURPRISE_AFTER = 50;
  private static final int CHANGE_AFTER = 150;

  private static final double RATE = 1.0 / 400;

  /** A Gaussian's standard deviation over its mean size. */
  private static final double DEVIATION = 1.25;

  /** An error below this part of a usual move is as good as none. */
  private static final double NEGLIGIBLE = 0.01;

  /** The least deviation of a coarse channel, in usual moves. */
  private static final double NOTCH = 0.5;

  /** A channel is noisy if its errors are at least this part of its moves. */
  private static final double NOISY = 0.2;

  // In standard deviations.
  private static final double CLIP = 4;
  private static final double SLACK = 1;
  private static final double SURPRISE_LIMIT = 6;
  private static final double BIAS_LIMIT = 30;

  /** A few outliers must not pass for more noise, so a squared error counts for at most this. */
  private static final double ROUGHEST = 9;

  // Log-likelihood ratios.
  private static final double ROUGHNESS_LIMIT = 35;
  private static final double CALM_LIMIT = 60;

  private Threshold surprise = new Threshold(SURPRISE_LIMIT);
  private Threshold bias = new Threshold(BIAS_LIMIT);
  private Threshold roughness = new Threshold(ROUGHNESS_LIMIT);
  private Threshold calm = new Threshold(CALM_LIMIT);

  private long count;
  private double meanError;
  private double meanMove;
  private double higher;
  private double lower;
  private double rougher;
  private double calmer;

  /**
   * Takes the error of the latest value.
   *
   * @param shaken whether a surprise is so recent that forecasts may still be thrown by it
   */
  @Nullable Finding add(double error, Motion motion, boolean shaken) {
    if (motion.usual() == 0) {
      return motion.awoke() ? Finding.AWAKE : null;
    }
    double deviation = deviation(motion);
    // A reading that hardly moved is no surprise, however wrong the forecast was.
    double jolt = Math.min(Math.abs(error), motion.move() + CLIP * motion.usual()) / deviation;
    boolean surprising =
        count >= SCALE_AFTER && surprise.crossedBy(jolt) && count >= SURPRISE_AFTER;
    Finding change = shaken ? null : learn(error, deviation, motion);
    return change == null && surprising ? Finding.SURPRISE : change;
  }

  /** Of the errors, but never so small that rounding or one notch of a coarse sensor stands out. */
  private double deviation(Motion motion) {
    double least = (motion.isCoarse() ? NOTCH : NEGLIGIBLE) * motion.usual();
    return count == 0 ? motion.usual() : Math.max(DEVIATION * meanError, least);
  }

  private @Nullable Finding learn(double error, double deviation, Motion motion) {
    double z = Math.max(-CLIP, Math.min(CLIP, error / deviation));
    Finding change = count >= SCALE_AFTER ? accumulate(z, motion) : null;
    double rate = Math.max(RATE, 2.0 / (++count + 1));
    meanError += rate * (Math.abs(z) * deviation - meanError);
    meanMove += rate * (Math.min(motion.move(), CLIP * motion.usual()) - meanMove);
    if (change != null) {
      higher = lower = rougher = calmer = 0;
    }
    return count >= CHANGE_AFTER ? change : null;
  }

  /** Page's cumulative sums, each of the evidence for one kind of change. */
  private @Nullable Finding accumulate(double z, Motion motion) {
    higher = Math.max(0, higher + z - SLACK);
    lower = Math.max(0, lower - z - SLACK);
    // For a Gaussian whose deviation has doubled.
    rougher = Math.max(0, rougher + 0.375 * Math.min(z * z, ROUGHEST) - 0.69);
    if (motion.move() > 0 && meanError > NOISY * meanMove) {
      // For one at a third of it. Errors also shrink as a model learns, so moves must shrink too.
      double liveliness = Math.max(Math.abs(z), motion.move() / (DEVIATION * meanMove));
      calmer = Math.max(0, calmer + 1.1 - 4 * liveliness * liveliness);
    }
    boolean biased = bias.crossedBy(Math.max(higher, lower));
    boolean rough = roughness.crossedBy(rougher);
    boolean quiet = calm.crossedBy(calmer);
    if (biased) {
      return higher > lower ? Finding.HIGHER : Finding.LOWER;
    }
    if (rough) {
      return Finding.ROUGHER;
    }
    return quiet ? Finding.CALMER : null;
  }

  /** Forgets the scale of errors, to learn the new one. */
  void restart() {
    count = 0;
    higher = lower = rougher = calmer = 0;
  }

  /** The usual size of an error. */
  double meanError() {
    return meanError;
  }

  State save() {
    return new State()
        .put("count", count)
        .put("means", new double[] {meanError, meanMove})
        .put("sums", new double[] {higher, lower, rougher, calmer})
        .put(
            "limits", new double[][] {surprise.save(), bias.save(), roughness.save(), calm.save()});
  }

  static ChangeDetector restore(State state) {
    ChangeDetector detector = new ChangeDetector();
    detector.count = state.getLong("count");
    double[] means = state.getDoubles("means");
    detector.meanError = means[0];
    detector.meanMove = means[1];
    double[] sums = state.getDoubles("sums");
    detector.higher = sums[0];
    detector.lower = sums[1];
    detector.rougher = sums[2];
    detector.calmer = sums[3];
    double[][] limits = state.getRows("limits");
    detector.surprise = Threshold.restore(SURPRISE_LIMIT, limits[0]);
    detector.bias = Threshold.restore(BIAS_LIMIT, limits[1]);
    detector.roughness = Threshold.restore(ROUGHNESS_LIMIT, limits[2]);
    detector.calm = Threshold.restore(CALM_LIMIT, limits[3]);
    return detector;
  }
}
