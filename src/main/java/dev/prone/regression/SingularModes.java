package dev.prone.regression;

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
  /**
   * These modes, with the signs that agree with those of an earlier refresh.
   *
   * <p>The right modes decide. The coefficients of a left mode can be huge and cancel, and then say
   * little of the function. The result shares the arrays of the modes that keep their sign.
   */
  public SingularModes alignedWith(SingularModes earlier) {
    double[][] alignedLeft = left.clone();
    double[][] alignedRight = right.clone();
    for (int k = 0; k < Math.min(values.length, earlier.values.length); k++) {
      if (right[k].length == earlier.right[k].length
          && Matrices.dot(right[k], earlier.right[k]) < 0) {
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
