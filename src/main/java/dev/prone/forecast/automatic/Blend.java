package dev.prone.forecast.automatic;

import dev.prone.forecast.shared.Ablation;
import dev.prone.support.FadingMean;
import dev.prone.support.FastMath;
import java.util.Arrays;

/**
 * The one rule that weighs the members, for one channel and one {@link Band} of steps ahead:
 *
 * <pre>weight ∝ head start × (usual error)^−p × (recent error)^−q × (nearer weight)^r</pre>
 *
 * With p as the number of independent errors on record, this is Bayesian model averaging for errors
 * of unknown size. Here p grows more slowly and is capped, so that near equals share the weight.
 * The nearer band has more evidence, which says something of this one too. The mean of a forecast
 * goes by RMS errors and its median by absolute ones.
 */
@SuppressWarnings("EnumOrdinal") // Members index arrays.
final class Blend {
  static final int MEDIAN = 0;
  static final int MEAN = 1;

  /** In probes. */
  private static final double USUAL_SPAN = 400;

  /** In steps, but no fewer probes than {@link #FEWEST_RECENT}. */
  private static final double RECENT_SPAN = 10;

  private static final double FEWEST_RECENT = 3.3;

  /** While young, errors are forgotten this many times faster than a plain mean would. */
  private static final double YOUNG = 5;

  // p for each independent error and at most, q, and r.
  private static final double POWER_PER_ERROR = 0.4;
  private static final double MAX_POWER = 10;
  private static final double RECENT_POWER = Ablation.RECENT_ERRORS.isOn() ? 3 : 0;
  private static final double NEARER_POWER = Ablation.NEARER_WEIGHTS.isOn() ? 0.6 : 0;

  /** A nearer weight counts as no less, since a member may be of use only further ahead. */
  private static final double LEAST_NEARER = 0.01;

  /** As logarithms, for the median and the mean. The other members estimate only the mean. */
  private static final double[] HEAD_STARTS = {4, 1.5};

  /** The last cycle repeats whatever happened once, so it must prove better than no change. */
  private static final double HANDICAP = -6;

  /**
   * In the best member's usual errors: how far all members may lately have erred with no surprise.
   */
  private static final double UNSURPRISING = 4;

  /** An event that every member missed by more than this many usual errors counts for no more. */
  private static final double CLIP = 4;

  /** A weight below this share of the largest is none. */
  private static final double NEGLIGIBLE = 1e-5;

  // Cells: for each member its usual absolute and squared error, and then its recent ones.
  private static final int RECENT = 2;
  private static final int PER_MEMBER = 4;
  private static final int SCORED = PER_MEMBER * Member.COUNT;
  private static final int INDEPENDENT = SCORED + 1;
  private static final int RECENT_OF_BLEND = SCORED + 2;
  private static final int RECENT_LEAST = SCORED + 3;
  private static final int RECENT_OF_PRIOR = SCORED + 4;
  private static final int CELLS = SCORED + 5;

  private final double[] cells = new double[CELLS];

  boolean hasEvidence() {
    return cells[SCORED] > 0;
  }

  /**
   * Takes the errors of one forecast.
   *
   * @param errors by member; NaN for one that gave none, which then shares the first one's
   * @param ofMedian that of the first member's median
   * @param ofPrior the same before its correction
   */
  void add(
      double[] errors, double ofMedian, double ofPrior, double ofBlend, Band.Sampling sampling) {
    double scored = ++cells[SCORED];
    cells[INDEPENDENT] += sampling.independent();
    double least = Math.abs(ofMedian);
    double best = cells[MEAN];
    for (int m = 0; m < Member.COUNT; m++) {
      least = Math.abs(errors[m]) < least ? Math.abs(errors[m]) : least;
      best = cells[PER_MEMBER * m + MEAN] < best ? cells[PER_MEMBER * m + MEAN] : best;
    }
    double most = CLIP * Math.sqrt(best);
    double kept = least > most && scored > YOUNG ? Math.max(0.01, most / least) : 1;
    double usual = FadingMean.rate(USUAL_SPAN, 1 + (scored - 1) / YOUNG);
    double recent = Math.max(usual, Math.min(1 / FEWEST_RECENT, sampling.stride() / RECENT_SPAN));
    for (int m = 0, at = 0; m < Member.COUNT; m++, at += PER_MEMBER) {
      boolean own = m > 0 && !Double.isNaN(errors[m]);
      double size = kept * Math.abs(own ? errors[m] : ofMedian);
      double error = kept * errors[own ? m : 0];
      FadingMean.add(cells, at + MEDIAN, size, usual);
      FadingMean.add(cells, at + MEAN, error * error, usual);
      FadingMean.add(cells, at + RECENT + MEDIAN, size, recent);
      FadingMean.add(cells, at + RECENT + MEAN, error * error, recent);
    }
    FadingMean.add(cells, RECENT_OF_BLEND, Math.abs(ofBlend), recent);
    FadingMean.add(cells, RECENT_OF_PRIOR, Math.abs(ofPrior), recent);
    FadingMean.add(cells, RECENT_LEAST, least, recent);
    // Numbers that are floats take half the room when they are stored.
    for (int i = 0; i < CELLS; i++) {
      cells[i] = (float) Math.min(cells[i], Float.MAX_VALUE);
    }
  }

  /**
   * Writes weights that sum to 1.
   *
   * @param target {@link #MEDIAN} or {@link #MEAN}
   * @param present by member, whether it has a forecast. The first always has
   * @param nearer the weights of the band before; empty for the first
   * @param belief as the nearest band has it
   */
  void weigh(int target, boolean[] present, double[] nearer, double belief, double[] weights) {
    if (!hasEvidence()) {
      Arrays.fill(weights, 0);
      weights[0] = 1;
      return;
    }
    double root = target == MEAN ? 0.5 : 1;
    double power = Math.min(MAX_POWER, POWER_PER_ERROR * cells[INDEPENDENT]);
    double recentPower = Math.min(power, RECENT_POWER * cells[INDEPENDENT] / cells[SCORED]);
    double highest = Double.NEGATIVE_INFINITY;
    for (int m = 0, at = target; m < Member.COUNT; m++, at += PER_MEMBER) {
      if (present[m]) {
        double evidence =
            (nearer.length == 0 ? 0 : NEARER_POWER * FastMath.log(nearer[m] + LEAST_NEARER))
                - root * power * FastMath.log(cells[at])
                - root * recentPower * FastMath.log(cells[at + RECENT]);
        double headStart =
            m == 0
                ? HEAD_STARTS[target] + (1 - belief) * HEAD_STARTS[MEDIAN]
                : m == Member.LAST_CYCLE.ordinal() ? HANDICAP : 0;
        weights[m] = headStart + belief * evidence;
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

  /** The blend's recent error over that of the prior, whose quantiles are narrowed by it. */
  double gain() {
    return hasEvidence() ? Math.min(1, cells[RECENT_OF_BLEND] / cells[RECENT_OF_PRIOR]) : 1;
  }

  /**
   * From 0 to 1: how far the record holds. Just after a surprise, such as a jump, the members that
   * go step by step start from where they have never been.
   */
  double belief() {
    double best = cells[MEAN];
    for (int at = MEAN; at < SCORED; at += PER_MEMBER) {
      best = cells[at] < best ? cells[at] : best;
    }
    double recent = cells[RECENT_LEAST] / UNSURPRISING;
    return recent * recent > best && Ablation.SURPRISES.isOn() ? Math.sqrt(best) / recent : 1;
  }

  /** Takes over the surprise of a replay, which has seen values that were held back. */
  void follow(Blend replayed) {
    if (replayed.belief() < 1) {
      cells[RECENT_LEAST] = replayed.cells[RECENT_LEAST];
    }
  }
}
