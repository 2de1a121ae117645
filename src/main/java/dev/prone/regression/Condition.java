package dev.prone.regression;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;

/** The ratio of a triangular matrix's largest singular value to its smallest. */
final class Condition {
  private static final int EXACT_SIZE = 32;
  private static final int MAX_ITERATIONS = 20;
  private static final double SETTLED = 1.005;
  private static final double GOLDEN_RATIO = 1.618033988749895;

  private Condition() {}

  /**
   * Exact for a small matrix, and otherwise estimated from below by power iteration. The entries
   * must be of order 1 at most.
   *
   * @return infinity for a singular matrix, NaN for an empty one
   */
  static double of(double[][] t) {
    if (t.length == 0) {
      return Double.NaN;
    }
    for (int i = 0; i < t.length; i++) {
      if (Math.abs(t[i][i]) < 1e-30) {
        return Double.POSITIVE_INFINITY;
      }
    }
    if (t.length <= EXACT_SIZE) {
      DoubleSummaryStatistics values = Arrays.stream(Svd.values(t)).summaryStatistics();
      return values.getMax() / values.getMin();
    }
    double square = power(t.length, x -> multiply(t, x)) * power(t.length, x -> divide(t, x));
    return Double.isNaN(square) ? Double.POSITIVE_INFINITY : Math.sqrt(square);
  }

  /** The largest eigenvalue of a symmetric positive operator. */
  private static double power(int size, Consumer<double[]> operator) {
    double[] x = new double[size];
    // A start with no pattern that the wanted direction could be orthogonal to.
    Arrays.setAll(x, i -> (i + 1.0) * (i + 1.0) * GOLDEN_RATIO % 1 - 0.5);
    Matrices.normalise(x);
    double estimate = 0;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
      double before = estimate;
      operator.accept(x);
      estimate = Matrices.normalise(x);
      if (!Double.isFinite(estimate) || estimate < SETTLED * before) {
        break;
      }
    }
    return estimate;
  }

  /** x ← TᵀT·x. */
  private static void multiply(double[][] t, double[] x) {
    double[] given = x.clone();
    Arrays.fill(x, 0);
    for (int i = 0; i < t.length; i++) {
      Matrices.addScaled(x, Matrices.dot(t[i], given, i), t[i], i, x.length);
    }
  }

  /** x ← (TᵀT)⁻¹·x. */
  private static void divide(double[][] t, double[] x) {
    for (int i = 0; i < t.length; i++) {
      x[i] /= t[i][i];
      Matrices.addScaled(x, -x[i], t[i], i + 1, x.length);
    }
    for (int i = t.length - 1; i >= 0; i--) {
      x[i] = (x[i] - Matrices.dot(t[i], x, i + 1)) / t[i][i];
    }
  }
}
