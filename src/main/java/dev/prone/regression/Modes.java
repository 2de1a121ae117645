package dev.prone.regression;

/** Turns decompositions of H into singular modes. */
final class Modes {
  private Modes() {}

  /** The paper's Algorithm 2, from the SVD of H. Uses up the right vectors. */
  static SingularModes of(Svd h, Projection kept, double weight) {
    double root = Math.sqrt(weight);
    double[] values = h.values().clone();
    Matrices.scale(values, 1 / root);
    return signed(values, functions(h.left(), kept, root), h.right());
  }

  /** The coefficients of the functions that are these unit vectors in the kept directions. */
  private static double[][] functions(double[][] vectors, Projection kept, double rootWeight) {
    double[][] functions = Matrices.transpose(kept.solve(Matrices.transpose(vectors)));
    for (double[] function : functions) {
      Matrices.scale(function, rootWeight);
    }
    return functions;
  }

  /** Makes the largest coefficient of each right mode positive. */
  private static SingularModes signed(double[] values, double[][] left, double[][] right) {
    for (int k = 0; k < values.length; k++) {
      if (right[k][Matrices.largest(right[k])] < 0) {
        Matrices.scale(left[k], -1);
        Matrices.scale(right[k], -1);
      }
    }
    return new SingularModes(values, left, right);
  }
}
