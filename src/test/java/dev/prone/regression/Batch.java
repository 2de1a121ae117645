package dev.prone.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/** A regression that keeps all its rows, solved by another library than the one under test. */
final class Batch {
  final List<double[]> psi = new ArrayList<>();
  final List<double[]> phi = new ArrayList<>();
  final List<Double> weights = new ArrayList<>();

  /** Independent normal values and random weights. */
  static Batch random(Random random, int rows, int trial, int test) {
    Batch batch = new Batch();
    for (int i = 0; i < rows; i++) {
      batch.add(normal(random, trial), normal(random, test), 0.1 + 3 * random.nextDouble());
    }
    return batch;
  }

  /** The paper's cubic map on its nine terms. */
  static Batch cubicMap(double alpha, int rows) {
    Batch batch = new Batch();
    double x = 0.3;
    for (int i = 0; i < rows; i++) {
      double y = alpha * x * (1 - x * x);
      double angle = Math.PI * x;
      double[] terms = {
        x,
        x * x,
        Math.pow(x, 3),
        Math.pow(x, 4),
        Math.pow(x, 5),
        Math.sin(angle),
        Math.sin(2 * angle),
        Math.cos(angle),
        Math.cos(2 * angle)
      };
      batch.add(terms, new double[] {y}, 1);
      x = y;
    }
    return batch;
  }

  /** 25 paths of Lorenz-63 from normal starts, 0.1 apart, on the 64 raw monomials. */
  static Batch lorenz(Random random) {
    Batch batch = new Batch();
    for (int path = 0; path < 25; path++) {
      double[] state = normal(random, 3);
      for (int i = 0; i < 400; i++) {
        double[] monomials = new double[64];
        double[] x = state;
        Arrays.setAll(
            monomials,
            j -> Math.pow(x[0], j >> 4) * Math.pow(x[1], (j >> 2) & 3) * Math.pow(x[2], j & 3));
        for (int step = 0; step < 20; step++) {
          state = rungeKutta(state, 0.005);
        }
        batch.add(monomials, state, 1);
      }
    }
    return batch;
  }

  private static double[] rungeKutta(double[] x, double h) {
    UnaryOperator<double[]> field =
        s ->
            new double[] {
              10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8 * s[2] / 3
            };
    double[] a = field.apply(x);
    double[] b = field.apply(plus(x, h / 2, a));
    double[] c = field.apply(plus(x, h / 2, b));
    double[] d = field.apply(plus(x, h, c));
    return plus(plus(plus(plus(x, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
  }

  static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, j -> x[j] + factor * y[j]);
    return sum;
  }

  static double[] normal(Random random, int size) {
    double[] values = new double[size];
    Arrays.setAll(values, j -> random.nextGaussian());
    return values;
  }

  static RealMatrix matrix(double[][] rows) {
    return MatrixUtils.createRealMatrix(rows);
  }

  /** Equal to within a share of the expected matrix's norm. */
  static void assertClose(double[][] actual, RealMatrix expected, double share) {
    assertThat(matrix(actual).subtract(expected).getFrobeniusNorm())
        .isLessThanOrEqualTo(share * expected.getFrobeniusNorm());
  }

  void add(double[] trial, double[] test, double weight) {
    psi.add(trial);
    phi.add(test);
    weights.add(weight);
  }

  int size() {
    return psi.size();
  }

  Batch rows(int from, int to) {
    Batch part = new Batch();
    for (int i = from; i < to; i++) {
      part.add(psi.get(i), phi.get(i), weights.get(i));
    }
    return part;
  }

  /** The rows and weights that count under a memory. */
  Batch remembered(Memory memory) {
    int first = memory instanceof Memory.Window window ? Math.max(0, size() - window.pairs()) : 0;
    Batch kept = rows(first, size());
    if (memory instanceof Memory.HalfLife halfLife) {
      for (int i = 0; i < size(); i++) {
        kept.weights.set(i, weights.get(i) * Math.pow(0.5, (size() - 1 - i) / halfLife.pairs()));
      }
    }
    return kept;
  }

  Moments into(Moments moments) {
    for (int i = 0; i < size(); i++) {
      moments.add(psi.get(i), phi.get(i), weights.get(i));
    }
    return moments;
  }

  Moments moments(Memory memory) {
    int test = phi.get(0).length;
    return into(new Moments(psi.get(0).length, test, memory, test <= 100));
  }

  Factor factor() {
    return moments(Memory.FOREVER).factor();
  }

  Solution solve(Regularisation regularisation) {
    return Solver.solve(factor(), regularisation);
  }

  double weight() {
    return weights.stream().mapToDouble(Double::doubleValue).sum();
  }

  /** √W·Ψ, for weights that sum to 1. */
  RealMatrix x() {
    return weighted(psi);
  }

  /** √W·Φ, for weights that sum to 1. */
  RealMatrix y() {
    return weighted(phi);
  }

  private RealMatrix weighted(List<double[]> rows) {
    double total = weight();
    double[][] scaled = new double[size()][];
    Arrays.setAll(
        scaled,
        i -> Arrays.stream(rows.get(i)).map(v -> v * Math.sqrt(weights.get(i) / total)).toArray());
    return matrix(scaled);
  }

  RealMatrix gram() {
    return x().transposeMultiply(x()).scalarMultiply(weight());
  }

  RealMatrix cross() {
    return x().transposeMultiply(y()).scalarMultiply(weight());
  }

  RealMatrix k() {
    return new SingularValueDecomposition(x()).getSolver().solve(y());
  }

  /** The H of Algorithm 2. */
  RealMatrix h(int rank) {
    RealMatrix u = new SingularValueDecomposition(x()).getU();
    return u.getSubMatrix(0, size() - 1, 0, rank - 1).transposeMultiply(y());
  }

  double[] residuals(double[][] k) {
    RealMatrix errors = x().multiply(matrix(k)).subtract(y());
    double[] residuals = new double[errors.getColumnDimension()];
    Arrays.setAll(residuals, j -> errors.getColumnVector(j).getNorm());
    return residuals;
  }
}
