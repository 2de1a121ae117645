package dev.prone.forecast;

import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/** Watches one channel's one-step errors for a surprising reading and for lasting changes. */
final class ChangeDetector {
  /** What was found. */
  enum Finding {
    SURPRISE,
    HIGHER,
    LOWER,
    ROUGHER,
    CALMER
  }

  private static final int SURPRISE_AFTER = 50;
  private static final int CHANGE_AFTER = 150;
  private static final double RATE = 1.0 / 400;
  private static final double CLIP = 4;
  private static final double SLACK = 1;

  /** A Gaussian's standard deviation over its mean size. */
  private static final double DEVIATION = 1.25;

  /** An error below this part of a usual move is as good as none. */
  private static final double NEGLIGIBLE = 0.01;

  private final Threshold surprise = new Threshold(6);
  private final Threshold bias = new Threshold(20);
  private final Threshold roughness = new Threshold(40);
  private final Threshold calm = new Threshold(60);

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
      return null;
    }
    double deviation = deviation(motion);
    // A reading that hardly moved is no surprise, however wrong the forecast was.
    double jolt = Math.min(Math.abs(error), motion.move() + CLIP * motion.usual()) / deviation;
    boolean surprising = count > 8 && surprise.crossedBy(jolt) && count >= SURPRISE_AFTER;
    if (shaken) {
      return surprising ? Finding.SURPRISE : null;
    }
    Finding change = count > 8 ? accumulate(error / deviation, motion) : null;
    double rate = Math.max(RATE, 2.0 / (++count + 1));
    meanError += rate * (Math.min(Math.abs(error), CLIP * deviation) - meanError);
    meanMove += rate * (Math.min(motion.move(), CLIP * motion.usual()) - meanMove);
    if (change != null) {
      higher = lower = rougher = calmer = 0;
      if (count >= CHANGE_AFTER) {
        count = 0;
        return change;
      }
    }
    return surprising ? Finding.SURPRISE : null;
  }

  /** Of the errors, but never so small that rounding or one notch of a coarse sensor stands out. */
  private double deviation(Motion motion) {
    double least =
        Math.max(
            NEGLIGIBLE * motion.usual(),
            meanMove < 0.9 * motion.usual() ? motion.smallest() / 2 : 0);
    return count == 0 ? motion.usual() : Math.max(DEVIATION * meanError, least);
  }

  /** Page's cumulative sums, each of the evidence for one kind of change. */
  private @Nullable Finding accumulate(double standardised, Motion motion) {
    double z = Math.max(-CLIP, Math.min(CLIP, standardised));
    higher = Math.max(0, higher + z - SLACK);
    lower = Math.max(0, lower - z - SLACK);
    rougher = Math.max(0, rougher + 0.375 * z * z - 0.7);
    double liveliness = Math.max(Math.abs(z), motion.move() / (DEVIATION * meanMove));
    boolean noisy = meanError > 0.2 * meanMove && motion.move() > 0;
    calmer = noisy ? Math.max(0, calmer + 1 - 4 * liveliness * liveliness) : calmer;
    boolean biased = bias.crossedBy(Math.max(higher, lower));
    boolean rough = roughness.crossedBy(rougher);
    boolean quiet = calm.crossedBy(calmer);
    if (biased) {
      return higher > lower ? Finding.HIGHER : Finding.LOWER;
    }
    return rough ? Finding.ROUGHER : quiet ? Finding.CALMER : null;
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
    detector.surprise.restore(limits[0]);
    detector.bias.restore(limits[1]);
    detector.roughness.restore(limits[2]);
    detector.calm.restore(limits[3]);
    return detector;
  }
}
