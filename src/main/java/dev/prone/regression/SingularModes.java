package dev.prone.regression;

/**
 * The output of the paper's Algorithm 2, for weights that sum to 1.
 *
 * @param values in descending order
 * @param left for each mode, its coefficients on the trial observables
 * @param right for each mode, its coefficients on the test observables
 */
public record SingularModes(double[] values, double[][] left, double[][] right) {
  /** These modes, with the signs that agree with those of an earlier refresh. */
  public SingularModes alignedWith(SingularModes earlier) {
    throw new UnsupportedOperationException();
  }
}
