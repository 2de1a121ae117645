package dev.prone.regression;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Thins out K one test observable at a time, working on unit columns. */
final class SparseFit {
  private final Factor factor;
  private final ColumnScale scale;
  private final double[][] a;
  private final double[][] b;

  /** For the problem a·K ≈ b, which is the factor's after any truncation and ridge. */
  SparseFit(Factor factor, ColumnScale scale, double[][] a, double[][] b) {
    this.factor = factor;
    this.scale = scale;
    this.a = scale.toUnitColumns(a);
    this.b = b;
  }

  /** Overwrites the least-squares K with the sparse one. */
  void thin(double[][] k, Sparse sparse) {
    for (int target = 0; target < Matrices.width(k); target++) {
      double[] sizes = new double[k.length];
      for (int j = 0; j < k.length; j++) {
        sizes[j] = k[j][target] * scale.norm(j);
      }
      if (sparse instanceof Sparse.Stlsq stlsq) {
        sizes = thresholded(sizes, target, stlsq.threshold());
      } else if (sparse instanceof Sparse.Lasso lasso && lasso.lambda() > 0) {
        sizes = Lasso.solve(a, Matrices.column(b, target), penalties(lasso, target));
      }
      for (int j = 0; j < k.length; j++) {
        k[j][target] = sizes[j];
      }
    }
    scale.toCoefficients(k);
  }

  /** λ‖K‖₁ as it reads for unit columns, weights that are not normalised, and half the error. */
  private double[] penalties(Sparse.Lasso lasso, int target) {
    double lambda = lasso.lambda();
    double[] penalties = new double[scale.size()];
    if (lasso.standardise()) {
      Arrays.fill(penalties, lambda * length(target) / 2);
      return penalties;
    }
    Arrays.setAll(
        penalties, j -> scale.norm(j) == 0 ? 0 : lambda * (factor.weight() / scale.norm(j)) / 2);
    return penalties;
  }

  /** Of a column of √W·Φ. */
  private double length(int target) {
    double[] explained = Matrices.column(factor.c(), target);
    return Math.sqrt(Matrices.dot(explained, explained) + factor.residualSquares()[target]);
  }

  private double[] thresholded(double[] leastSquares, int target, double threshold) {
    double least = threshold * length(target);
    double[] sizes = leastSquares;
    int count = sizes.length;
    int[] terms = above(least, sizes);
    while (terms.length < count) {
      count = terms.length;
      sizes = refit(terms, target);
      terms = above(least, sizes);
    }
    return sizes;
  }

  private static int[] above(double least, double[] sizes) {
    return IntStream.range(0, sizes.length).filter(j -> Math.abs(sizes[j]) > least).toArray();
  }

  /** Least squares on some of the terms. */
  private double[] refit(int[] terms, int target) {
    double[] sizes = new double[scale.size()];
    if (terms.length == 0) {
      return sizes;
    }
    double[][] psi = new double[a.length][];
    double[][] phi = new double[a.length][];
    Arrays.setAll(psi, i -> IntStream.of(terms).mapToDouble(j -> a[i][j]).toArray());
    Arrays.setAll(phi, i -> new double[] {b[i][target]});
    Factor subset = Factor.of(psi, phi, false, 1, factor.pairs());
    Projection projection = Projection.numerical(subset);
    double[][] solved = projection.solve(projection.project(subset.c()));
    for (int j = 0; j < terms.length; j++) {
      sizes[terms[j]] = solved[j][0];
    }
    return sizes;
  }
}
