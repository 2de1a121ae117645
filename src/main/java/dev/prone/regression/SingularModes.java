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
    return alignedBy(right, earlier.right);
  }

  /**
   * Aligns by the left modes as functions on the data that the factor holds. Use this for whitened
   * modes, whose right coefficients can be huge too.
   */
  public SingularModes alignedWith(SingularModes earlier, Factor factor) {
    if (Matrices.width(earlier.left) != factor.r().length) {
      return this;
    }
    double[][] onData = Matrices.transpose(factor.r());
    return alignedBy(Matrices.times(left, onData), Matrices.times(earlier.left, onData));
  }

  private SingularModes alignedBy(double[][] now, double[][] before) {
    double[][] alignedLeft = left.clone();
    double[][] alignedRight = right.clone();
    for (int k = 0; k < Math.min(now.length, before.length); k++) {
      if (now[k].length == before[k].length && Matrices.dot(now[k], before[k]) < 0) {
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
