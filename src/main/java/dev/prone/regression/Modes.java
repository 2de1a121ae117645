package dev.prone.regression;

/** Turns decompositions of H into singular modes. */
final class Modes {
  private Modes() {}

  /** The paper's Algorithm 2, from the SVD of H. Uses up the right vectors. */
  static SingularModes of(Svd h, Projection kept, double weight) {
    double[] values = h.values().clone();
    Matrices.scale(values, 1 / Math.sqrt(weight));
    return signed(values, functions(h.left(), kept, weight), h.right());
  }

  /** Algorithm 2 for an orthonormal basis of what Φ(X) spans, then back in Φ's terms. */
  static SingularModes whitened(Factor factor, Projection kept, Factor test) {
    Projection span = Projection.numerical(test);
    double[][] basis = functions(Matrices.identity(span.rank()), span, test.weight());
    Svd h = Svd.consuming(Matrices.times(kept.project(factor.c()), Matrices.transpose(basis)));
    Svd inTestTerms = new Svd(h.values(), h.left(), Matrices.times(h.right(), basis));
    return of(inTestTerms, kept, factor.weight());
  }

  /** The coefficients of the functions of mean square 1 along these kept directions. */
  private static double[][] functions(double[][] vectors, Projection kept, double weight) {
    if (vectors.length == 0) {
      return vectors;
    }
    double[][] functions = Matrices.transpose(kept.solve(Matrices.transpose(vectors)));
    for (double[] function : functions) {
      Matrices.scale(function, Math.sqrt(weight));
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
