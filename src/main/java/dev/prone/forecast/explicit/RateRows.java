package dev.prone.forecast.explicit;

import java.util.Arrays;

/**
 * Makes the rows for a rate of change: the mean of Ψ over a step, against Φ's change over its time.
 * The mean is that of the parabola through the last three lifts, or else of the line through two.
 */
final class RateRows {
  /** After a step this many times shorter, the parabola would mostly follow noise. */
  private static final double MAX_GROWTH = 16;

  // The step before.
  private double[] start = {};
  private double[] end = {};
  private double before;

  LiftedPair next(LiftedPair step, double[] psiAfter, double interval) {
    double[] psi = step.psi();
    // A gap, a new trajectory or a changed control parts the two steps.
    boolean curved = interval <= MAX_GROWTH * before && Arrays.equals(psi, end);
    double bend = curved ? interval / (6 * (interval + before)) : 0;
    double[] mean = new double[psi.length];
    for (int i = 0; i < mean.length; i++) {
      double excess = curved ? psiAfter[i] - psi[i] - (psi[i] - start[i]) * interval / before : 0;
      mean[i] = (psi[i] + psiAfter[i]) / 2 - bend * excess;
    }
    double[] rate = new double[step.phi().length];
    Arrays.setAll(rate, j -> (step.phi()[j] - step.phiBefore()[j]) / interval);
    start = psi;
    end = psiAfter;
    before = interval;
    return new LiftedPair(
        step.state(), step.nextLags(), mean, step.phiBefore(), rate, step.weight());
  }
}
