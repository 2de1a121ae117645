package dev.prone.regression;

import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SparseTest {
  private static final double ALPHA = 2.598076211353312;
  private final Random random = new Random(3);

  @Test
  void lassoIsOptimalWithMoreTermsThanRowsAndWithDependentOnes() {
    for (int round = 0; round < 60; round++) {
      Batch batch = Batch.random(random, 1 + random.nextInt(60), 4 + random.nextInt(25), 2);
      if (round % 2 == 0) {
        batch.psi.forEach(row -> row[0] = row[1] + row[2]);
        batch.psi.forEach(row -> row[3] = row[1]);
      }
      assertOptimal(batch, Math.pow(10, -4 * random.nextDouble()), round % 3 == 0 ? 0.1 : 0);
    }
  }

  @Test
  void lassoIsOptimalOnIllConditionedDictionaries() {
    Batch cubic = Batch.cubicMap(ALPHA, 1000);
    Batch lorenz = Batch.lorenz(random).rows(0, 2000);
    for (double lambda : new double[] {1e-9, 1e-6, 1e-3, 0.1}) {
      assertOptimal(cubic, lambda, 0);
      assertOptimal(lorenz, 100 * lambda, 0);
    }
  }

  @Test
  void thresholdingLeavesExactlyTheCubicMap() {
    double[] k = matrix(fit(Batch.cubicMap(ALPHA, 5000), new Sparse.Stlsq(0.01))).getColumn(0);
    assertThat(k).containsExactly(new double[] {ALPHA, 0, -ALPHA, 0, 0, 0, 0, 0, 0}, within(1e-12));
    assertThat(nonZero(k)).isEqualTo(2);
  }

  @Test
  void smallAndLargeChannelsBothKeepTheirTerms() {
    Batch batch = new Batch();
    for (int i = 0; i < 2000; i++) {
      double[] noise = Batch.normal(random, 4);
      double x = 1e-2 * noise[0];
      double y = 1e2 * noise[1];
      double[] next = {0.5 * x + 3e-5 * y + 1e-5 * noise[2], 2e3 * x + 0.7 * y + 0.1 * noise[3]};
      batch.add(new double[] {1, x, y, x * x, x * y, y * y}, next, 1);
    }
    RealMatrix k = matrix(fit(batch, new Sparse.Stlsq(0.01)));
    assertThat(nonZero(k.getColumn(0)) + nonZero(k.getColumn(1))).isEqualTo(4);
    for (RealMatrix fit : new RealMatrix[] {k, matrix(fit(batch, new Sparse.Lasso(1e-7, false)))}) {
      double[] ratios = {
        fit.getEntry(1, 0) / 0.5,
        fit.getEntry(2, 0) / 3e-5,
        fit.getEntry(1, 1) / 2e3,
        fit.getEntry(2, 1) / 0.7
      };
      assertThat(ratios).containsExactly(new double[] {1, 1, 1, 1}, within(0.01));
    }
  }

  @Test
  void noStrengthIsLeastSquaresAndGreatStrengthLeavesNothing() {
    Batch batch = Batch.random(random, 50, 5, 2);
    Batch.assertClose(fit(batch, new Sparse.Lasso(0, false)), batch.k(), 1e-12);
    Batch.assertClose(fit(batch, new Sparse.Stlsq(0)), batch.k(), 1e-12);
    assertThat(fit(batch, new Sparse.Lasso(1e308, false))).isDeepEqualTo(new double[5][2]);
    assertThat(fit(batch, new Sparse.Stlsq(10))).isDeepEqualTo(new double[5][2]);
  }

  private static double[][] fit(Batch batch, Sparse sparse) {
    return batch.solve(new Regularisation(0, 0, sparse)).k();
  }

  private static long nonZero(double[] values) {
    return Arrays.stream(values).filter(value -> value != 0).count();
  }

  /** The slope of the error is λ·sign(k) where k is not zero, and within ±λ where it is. */
  private static void assertOptimal(Batch batch, double lambda, double ridge) {
    double[][] k = batch.solve(new Regularisation(0, ridge, new Sparse.Lasso(lambda, false))).k();
    RealMatrix x = batch.x();
    RealMatrix y = batch.y();
    RealMatrix slopes = x.transposeMultiply(y.subtract(x.multiply(matrix(k))));
    for (int i = 0; i < k.length; i++) {
      double norm = x.getColumnVector(i).getNorm();
      for (int j = 0; j < k[i].length; j++) {
        double slope = 2 * (slopes.getEntry(i, j) - ridge * norm * norm * k[i][j]);
        double rounding = 1e-12 * norm * y.getColumnVector(j).getNorm();
        assertThat(slope)
            .isCloseTo(
                lambda * Math.signum(k[i][j]), within(rounding + (k[i][j] == 0 ? lambda : 0)));
      }
    }
  }
}
