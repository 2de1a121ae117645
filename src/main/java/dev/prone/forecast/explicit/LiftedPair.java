package dev.prone.forecast.explicit;

import java.util.Arrays;

/**
 * One row of the regression, with the states that it came from.
 *
 * @param phiBefore Φ at the pair's start
 */
record LiftedPair(
    double[] state,
    double[] nextLags,
    double[] psi,
    double[] phiBefore,
    double[] phi,
    double weight) {
  /**
   * The row for a rate of change, by the trapezoidal rule: the mean of Ψ at both ends, and Φ's
   * change over the time between them. That is right to second order, however uneven the steps.
   */
  LiftedPair asRate(double[] psiAfter, double interval) {
    double[] mean = new double[psi.length];
    double[] rate = new double[phi.length];
    Arrays.setAll(mean, i -> (psi[i] + psiAfter[i]) / 2);
    Arrays.setAll(rate, j -> (phi[j] - phiBefore[j]) / interval);
    return new LiftedPair(state, nextLags, mean, phiBefore, rate, weight);
  }
}
