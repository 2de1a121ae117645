package dev.prone.regression;

import static dev.prone.regression.Batch.assertClose;
import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SingularModesTest {
  private final Random random = new Random(4);

  @ParameterizedTest
  @CsvSource({"9,3,9", "4,9,4", "9,7,5", "6,1500,6", "6,1500,3"})
  void followAlgorithmTwo(int trial, int test, int rank) {
    Batch batch = Batch.random(random, 50, trial, test);
    Solution solution = batch.solve(new Regularisation(rank, 0, null));
    SingularModes modes = solution.modes();

    assertThat(modes.values())
        .containsExactly(
            new SingularValueDecomposition(batch.h(rank)).getSingularValues(), within(1e-11));
    assertOrthonormal(batch.x().multiplyTransposed(matrix(modes.left())));
    assertOrthonormal(matrix(modes.right()).transpose());
    RealMatrix values = MatrixUtils.createRealDiagonalMatrix(modes.values());
    assertClose(
        solution.k(),
        matrix(modes.left()).transposeMultiply(values).multiply(matrix(modes.right())),
        1e-11);
    for (double[] mode : modes.right()) {
      var range = Arrays.stream(mode).summaryStatistics();
      assertThat(range.getMax()).isGreaterThan(-range.getMin());
    }
  }

  @ParameterizedTest
  @CsvSource({"4", "400"})
  void smallValuesAreAccurateAndVanishingOnesStillHaveOrthonormalModes(int width) {
    double[] values = {1, 1e-5, 1e-10, 0};
    Batch batch = new Batch();
    for (int i = 0; i < 4; i++) {
      double[] psi = new double[4];
      double[] phi = new double[width];
      for (int j = 0; j < 4; j++) {
        psi[j] = i == j ? -1 : 1;
        phi[width - 1 - j] = psi[j] * values[j];
      }
      batch.add(psi, phi, 1);
    }
    SingularModes modes = batch.solve(Regularisation.NONE).modes();
    for (int k = 0; k < 4; k++) {
      assertThat(modes.values()[k]).isCloseTo(values[k], within(1e-10 * values[k] + 1e-24));
    }
    assertOrthonormal(matrix(modes.right()).transpose());
  }

  @Test
  void whitenedValuesAreThoseOfOrthonormalDictionaries() {
    Batch pairs = new Batch();
    Batch starts = new Batch();
    for (int i = 0; i < 64; i++) {
      double x = 2 * Math.PI * i / 64;
      pairs.add(
          new double[] {1, 5 * Math.cos(2 * x) + 1, Math.sin(2 * x) + Math.cos(2 * x)},
          skewed(2 * x),
          2);
      starts.add(skewed(x), new double[0], 2);
    }
    Factor test = starts.into(new Moments(5, 0, Memory.FOREVER)).factor();

    SingularModes modes = Solver.whitened(pairs.factor(), Regularisation.NONE, test);

    // Doubling the angle keeps the measure, and Ψ holds the images of 1, cos x and sin x.
    assertThat(modes.values()).containsExactly(new double[] {1, 1, 1}, within(1e-10));
    assertOrthonormal(starts.x().multiplyTransposed(matrix(modes.right())));
    assertClose(
        pairs.y().multiplyTransposed(matrix(modes.right())).getData(),
        pairs.x().multiplyTransposed(matrix(modes.left())),
        1e-10);
  }

  private static double[] skewed(double x) {
    return new double[] {
      3, 100 * Math.cos(x) + 7, Math.sin(x) + Math.cos(2 * x), Math.cos(2 * x), 6
    };
  }

  @Test
  void signsLastAcrossRefreshesThoughLeftCoefficientsAreHuge() {
    Batch all = new Batch();
    for (int i = 0; i < 3000; i++) {
      double[] x = Batch.normal(random, 5);
      // Ψ is nearly dependent, and each right mode has two coefficients that tie for largest.
      double[] psi = {x[0], x[1], x[0] + 1e-9 * x[2]};
      all.add(psi, new double[] {3 * x[0] + x[1] + 0.3 * x[3], -3 * x[0] + x[1] + 0.3 * x[4]}, 1);
    }
    Moments moments = new Moments(3, 2, new Memory.Window(100));
    SingularModes earlier =
        Solver.solve(all.rows(0, 100).into(moments).factor(), Regularisation.NONE).modes();
    double[] probe = {1, 1, 1};
    double[] first = matrix(earlier.left()).operate(probe);
    int flips = 0;
    for (int i = 100; i < all.size(); i += 100) {
      Factor factor = all.rows(i, i + 100).into(moments).factor();
      SingularModes fresh = Solver.solve(factor, Regularisation.NONE).modes();
      SingularModes aligned = fresh.alignedWith(earlier, factor);
      double[] now = matrix(aligned.left()).operate(probe);
      assertThat(Math.min(now[0] / first[0], now[1] / first[1])).isGreaterThan(0.3);
      flips += fresh.right()[0][0] == aligned.right()[0][0] ? 0 : 1;
      earlier = aligned;
    }
    assertThat(flips).isPositive();
  }

  private static void assertOrthonormal(RealMatrix columns) {
    assertClose(
        columns.transposeMultiply(columns).getData(),
        MatrixUtils.createRealIdentityMatrix(columns.getColumnDimension()),
        1e-10);
  }
}
