package dev.prone.forecast.automatic;

import dev.prone.forecast.Ablation;
import dev.prone.support.FadingMean;
import dev.prone.support.FastMath;
import java.util.Arrays;

/**
 * The one rule that weighs the members, for one channel and one {@link Band} of steps ahead:
 *
 * <pre>weight ∝ head start × (usual error)^−p × (recent error)^−q</pre>
 *
 * This is Bayesian model averaging for errors of unknown size, in which p is the number of
 * independent errors on record (Bates and Granger, 1969, have p = 2). It is capped, so that near
 * equals share the weight. The mean of a forecast goes by RMS errors and its median by absolute
 * ones.
 */
final class Blend {
  static final int MEDIAN = 0;
  static final int MEAN = 1;

  private static final double USUAL_SPAN = K.of("us", 400);
  private static final double RECENT_SPAN = K.of("rs", 10);

  /** While young, errors are forgotten this many times faster than a plain mean would. */
  private static final double YOUNG = K.of("yg", 5);

  private static final double MAX_POWER = K.of("mp", 10);
  private static final double RECENT_POWER = Ablation.RECENT_ERRORS.isOn() ? K.of("rp", 3) : 0;
  private static final double PER = K.of("per", 0.4);

  /** Of the favourite, as a logarithm. */
  private static final double HEAD_START = K.of("hs", 2);

  private static final double HSM = K.of("hsm", 4);
  private static final double OUTDATED = K.of("od", 1.4);
  private static final double OP = K.of("op", 2);

  /** An event that every member missed by more than this many usual errors counts for no more. */
  private static final double CLIP = K.of("cl", 4);

  private static final double CARRY = K.of("carry", 0.6);
  private static final double CFLOOR = K.of("cf", 0.01);

  /** A weight below this share of the largest is none. */
  private static final double NEGLIGIBLE = 1e-5;

  // Cells: for each member its usual absolute and squared error, and then its recent ones.
  private static final int RECENT = 2;
  private static final int PER_MEMBER = 4;
  private static final int SCORED = PER_MEMBER * Member.COUNT;
  private static final int INDEPENDENT = SCORED + 1;
  private static final int RECENT_OF_BLEND = SCORED + 2;
  static final int CELLS = SCORED + 3;

  private final double[] cells;

  Blend(double[] cells) {
    this.cells = cells;
  }

  boolean hasEvidence() {
    return cells[SCORED] > 0;
  }

  /**
   * Takes the errors of one forecast.
   *
   * @param errors by member; NaN for one that gave none, which then shares the first one's
   * @param ofMedian that of the first member's median
   * @param independent the part of an independent error that this one is worth
   */
  void add(double[] errors, double ofMedian, double ofBlend, double independent, int stride) {
    double scored = ++cells[SCORED];
    cells[INDEPENDENT] += independent;
    double least = Math.abs(ofMedian);
    double best = cells[MEAN];
    for (int m = 0; m < Member.COUNT; m++) {
      least = Math.abs(errors[m]) < least ? Math.abs(errors[m]) : least;
      best = cells[PER_MEMBER * m + MEAN] < best ? cells[PER_MEMBER * m + MEAN] : best;
    }
    double most = CLIP * Math.sqrt(best);
    double kept = least > most && scored > YOUNG ? Math.max(0.01, most / least) : 1;
    double usual = FadingMean.rate(USUAL_SPAN, 1 + (scored - 1) / YOUNG);
    double recent = Math.max(usual, Math.min(0.3, stride / RECENT_SPAN));
    for (int m = 0, at = 0; m < Member.COUNT; m++, at += PER_MEMBER) {
      boolean own = m > 0 && !Double.isNaN(errors[m]);
      double size = kept * Math.abs(own ? errors[m] : ofMedian);
      double error = kept * errors[own ? m : 0];
      FadingMean.add(cells, at + MEDIAN, size, usual);
      FadingMean.add(cells, at + MEAN, error * error, usual);
      FadingMean.add(cells, at + RECENT + MEDIAN, size, recent);
      FadingMean.add(cells, at + RECENT + MEAN, error * error, recent);
    }
    FadingMean.add(cells, RECENT_OF_BLEND, kept * Math.abs(ofBlend), recent);
  }

  /**
   * Writes weights that sum to 1.
   *
   * @param target {@link #MEDIAN} or {@link #MEAN}
   * @param present by member, whether it has a forecast. The first always has
   * @param favourite the one that has the head start
   */
  void weigh(int target, boolean[] present, Member favourite, double[] nearer, double[] weights) {
    if (!hasEvidence()) {
      Arrays.fill(weights, 0);
      weights[favourite.ordinal()] = 1;
      return;
    }
    double root = target == MEAN ? 0.5 : 1;
    double power = Math.min(MAX_POWER, PER * cells[INDEPENDENT]);
    double recentPower = Math.min(power, RECENT_POWER * cells[INDEPENDENT] / cells[SCORED]);
    double leastRecent = Double.POSITIVE_INFINITY;
    for (int m = 0, at = target + RECENT; m < Member.COUNT; m++, at += PER_MEMBER) {
      leastRecent = present[m] && cells[at] < leastRecent ? cells[at] : leastRecent;
    }
    leastRecent = FastMath.log(leastRecent);
    double highest = Double.NEGATIVE_INFINITY;
    for (int m = 0, at = target; m < Member.COUNT; m++, at += PER_MEMBER) {
      if (present[m]) {
        double recent = FastMath.log(cells[at + RECENT]);
        double outdated = Math.max(0, recent - leastRecent - OUTDATED / root);
        double penalty = power * (FastMath.log(cells[at]) + OP * outdated) + recentPower * recent;
        weights[m] =
            (m == favourite.ordinal() ? (target == MEAN ? HEAD_START : HSM) : 0)
                - root * penalty
                + (nearer.length == 0 ? 0 : CARRY * FastMath.log(nearer[m] + CFLOOR));
        highest = weights[m] > highest ? weights[m] : highest;
      }
    }
    double total = 0;
    for (int m = 0; m < Member.COUNT; m++) {
      double weight = present[m] ? FastMath.exp(Math.max(-50, weights[m] - highest)) : 0;
      weights[m] = weight < NEGLIGIBLE ? 0 : weight;
      total += weights[m];
    }
    for (int m = 0; m < Member.COUNT; m++) {
      weights[m] /= total;
    }
  }

  /**
   * Gives the joint members, which a replay cannot score, the record of having forecast no change.
   */
  void distrustJointMembers() {
    for (int m = Member.JOINT_AFFINE.ordinal(); m < Member.COUNT; m++) {
      System.arraycopy(
          cells, PER_MEMBER * Member.LAST_VALUE.ordinal(), cells, PER_MEMBER * m, PER_MEMBER);
    }
  }

  /** The blend's recent error over that of the first member, whose quantiles are narrowed by it. */
  double gain() {
    return hasEvidence() ? Math.min(1, cells[RECENT_OF_BLEND] / cells[RECENT + MEDIAN]) : 1;
  }

  double[] cells() {
    return cells;
  }
}
