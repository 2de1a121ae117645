package dev.prone.regression;

import dev.prone.support.Internal;

/**
 * The output of the paper's Algorithm 2, for weights that sum to 1. Each left mode has a mean
 * square of 1 on the data. Until they are aligned, each right mode's largest coefficient is
 * positive.
 *
 * @param values in descending order
 * @param left for each mode, its coefficients on the trial observables
 * @param right for each mode, its coefficients on the test observables
 */
public record SingularModes(double[] values, double[][] left, double[][] right) {
  @Internal
  public SingularModes {}

  /**
   * These modes, with the signs that agree with those of an earlier refresh.
   *
   * <p>The left modes decide, as functions on the data that the factor holds: coefficients can be
   * huge and cancel. The result shares the arrays of the modes that keep their sign.
   */
  @Internal
  public SingularModes alignedWith(SingularModes earlier, Factor factor) {
    if (Matrices.width(earlier.left) != factor.r().length) {
      return this;
    }
    double[][] onData = Matrices.transpose(factor.r());
    double[][] now = Matrices.times(left, onData);
    double[][] before = Matrices.times(earlier.left, onData);
    double[][] alignedLeft = left.clone();
    double[][] alignedRight = right.clone();
    for (int k = 0; k < Math.min(now.length, before.length); k++) {
      if (Matrices.dot(now[k], before[k]) < 0) {
        alignedLeft[k] = negated(left[k]);
        alignedRight[k] = negated(right[k]);
      }
    }
    return new SingularModes(values, alignedLeft, alignedRight);
  }

  private static double[] negated(double[] mode) {
    double[] negated = mode.clone();
    Matrices.scale(negated, -1);
    return negated;
  }
}
