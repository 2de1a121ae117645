package dev.prone.regression;

import static dev.prone.regression.Batch.assertClose;
import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.support.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SolverTest {
  private static final Regularisation AUTO = new Regularisation(Regularisation.AUTO_RANK, 0, null);
  private static final List<Regularisation> EVERY_KIND =
      List.of(
          Regularisation.NONE,
          AUTO,
          new Regularisation(2, 0, null),
          new Regularisation(3, 0.1, null),
          new Regularisation(0, 0, new Sparse.Lasso(0.05, false)),
          new Regularisation(0, 0.1, new Sparse.Lasso(0.05, false)),
          new Regularisation(4, 0.1, new Sparse.Stlsq(0.1)),
          new Regularisation(0, 0, new Sparse.Stlsq(0.1)));

  private final Random random = new Random(2);

  @Test
  void learnsLorenzFromRawMonomials() {
    Batch lorenz = Batch.lorenz(random);
    Solution solution = lorenz.solve(Regularisation.NONE);
    double[] errors = lorenz.residuals(solution.k());
    assertThat(solution.rank()).isEqualTo(64);
    assertThat(Math.sqrt(Arrays.stream(errors).map(e -> e * e).sum() / 3)).isLessThan(0.008);
    assertThat(solution.residuals()).containsExactly(errors, within(1e-8));
    assertThat(lorenz.solve(AUTO).residuals()).containsExactly(errors, within(0.001));
  }

  @Test
  void recoversTheCubicMap() {
    double alpha = 2.598076211353312;
    double[][] k = Batch.cubicMap(alpha, 5000).solve(Regularisation.NONE).k();
    assertThat(matrix(k).getColumn(0))
        .containsExactly(new double[] {alpha, 0, -alpha, 0, 0, 0, 0, 0, 0}, within(1e-10));
  }

  @Test
  void dependentObservablesShareTheirCoefficientWhateverTheirUnits() {
    Batch batch = new Batch();
    for (int i = 0; i < 20_000; i++) {
      double[] x = Batch.normal(random, 2);
      batch.add(new double[] {x[0], 0, 1e9 * x[0], 1e-9 * x[1]}, new double[] {2 * x[0] + x[1]}, 1);
    }
    Solution solution = batch.solve(Regularisation.NONE);
    double[] k = matrix(solution.k()).getColumn(0);
    assertThat(solution.rank()).isEqualTo(2);
    assertThat(new double[] {k[0], k[1], 1e9 * k[2], 1e-9 * k[3]})
        .containsExactly(new double[] {1, 0, 1, 1}, within(1e-12));
  }

  @Test
  void aYoungModelFitsItsFewRowsExactly() {
    Batch batch = Batch.random(random, 40, 300, 2);
    Solution solution = batch.solve(Regularisation.NONE);
    assertThat(solution.rank()).isEqualTo(40);
    assertThat(batch.residuals(solution.k())).containsExactly(new double[2], within(1e-12));
    assertClose(batch.solve(new Regularisation(300, 0, null)).k(), batch.k(), 1e-11);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void noDataAndZeroDataGiveRankZero(int rows) {
    Moments moments = new Moments(3, 3, Memory.FOREVER, true);
    for (int i = 0; i < rows; i++) {
      moments.add(new double[3], new double[3], 1);
    }
    Factor factor = moments.factor();
    for (Regularisation regularisation : EVERY_KIND) {
      Solution solution = Solver.solve(factor, regularisation);
      assertThat(solution.rank()).isZero();
      assertThat(solution.suggestedRank()).isZero();
      assertThat(solution.k()).isDeepEqualTo(new double[3][3]);
      assertThat(solution.residuals()).containsOnly(0);
      assertThat(solution.modes().values()).isEmpty();
      assertThat(Solver.whitened(factor, regularisation, factor).values()).isEmpty();
      assertThat(Solver.eigenmodes(factor, regularisation)).isEmpty();
    }
    assertThat(Solver.ridge(factor, 0.1)).isDeepEqualTo(new double[3][3]);
  }

  @Test
  void wildScalesAndDegenerateDataStayFinite() {
    for (int round = 0; round < 150; round++) {
      int size = 1 + random.nextInt(10);
      int decades = new int[] {0, 10, 130}[round % 3];
      double[] scales =
          random
              .doubles(size, -decades, decades + 1e-9)
              .map(e -> random.nextInt(8) == 0 ? 0 : Math.pow(10, e))
              .toArray();
      Batch batch = Batch.random(random, 1 + random.nextInt(20), size, size);
      for (List<double[]> side : List.of(batch.psi, batch.phi)) {
        boolean coarse = random.nextBoolean();
        side.forEach(
            row -> Arrays.setAll(row, j -> scales[j] * (coarse ? Math.rint(row[j]) : row[j])));
      }
      Factor factor = batch.factor();
      for (Regularisation regularisation : EVERY_KIND) {
        Solution solution = Solver.solve(factor, regularisation);
        assertFinite(solution.k());
        assertFinite(solution.residuals(), solution.modes().values());
        assertFinite(solution.modes().left());
        assertFinite(Solver.whitened(factor, regularisation, factor).right());
        for (Eigenmode mode : Solver.eigenmodes(factor, regularisation)) {
          assertFinite(mode.modeReal(), new double[] {mode.real(), mode.residual()});
        }
      }
    }
  }

  @Test
  void anExplicitRankTruncatesTheUnscaledMatrix() {
    Batch batch = Batch.random(random, 80, 7, 3);
    batch.psi.forEach(row -> Arrays.setAll(row, j -> row[j] * (1 + j * j)));
    SingularValueDecomposition svd = new SingularValueDecomposition(batch.x());
    for (int rank = 1; rank <= 7; rank++) {
      RealMatrix inverse = MatrixUtils.inverse(svd.getS().getSubMatrix(0, rank - 1, 0, rank - 1));
      RealMatrix k =
          svd.getV().getSubMatrix(0, 6, 0, rank - 1).multiply(inverse).multiply(batch.h(rank));
      Solution solution = batch.solve(new Regularisation(rank, 0, null));
      assertThat(solution.rank()).isEqualTo(rank);
      assertClose(solution.k(), k, 1e-11);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 200})
  void ridgeIsRelativeToEachObservable(int rows) {
    Batch batch = Batch.random(random, rows, 40, 5);
    batch.psi.forEach(row -> row[3] *= 1000);
    RealMatrix gram = batch.gram();
    for (int j = 0; j < 40; j++) {
      gram.multiplyEntry(j, j, 1.01);
    }
    RealMatrix k = MatrixUtils.inverse(gram).multiply(batch.cross());
    assertClose(Solver.ridge(batch.factor(), 0.01), k, 1e-10);
    assertClose(batch.solve(new Regularisation(0, 0.01, null)).k(), k, 1e-10);
  }

  @Test
  void residualsAreThoseOfTheReturnedK() {
    Batch batch = Batch.random(random, 60, 8, 3);
    for (Regularisation regularisation : EVERY_KIND) {
      Solution solution = batch.solve(regularisation);
      assertThat(solution.residuals())
          .containsExactly(batch.residuals(solution.k()), within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 60})
  void theConditionNumberIsThatOfUnitColumns(int size) {
    Batch batch = Batch.random(random, 100, size, 1);
    batch.psi.forEach(
        row -> Arrays.setAll(row, j -> j == 0 ? row[0] : (row[0] + 0.1 * row[j]) * j));
    RealMatrix unit = batch.x();
    for (int j = 0; j < size; j++) {
      unit.setColumnVector(j, unit.getColumnVector(j).unitVector());
    }
    double ratio =
        batch.solve(Regularisation.NONE).conditionNumber()
            / new SingularValueDecomposition(unit).getConditionNumber();
    assertThat(ratio).isBetween(size <= 32 ? 1 - 1e-9 : 0.8, 1 + 1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-6, 1e-3, 0.1})
  void theSuggestedRankCountsTheDirectionsAboveNoise(double noise) {
    RealMatrix mixing = matrix(Batch.random(random, 30, 4, 1).psi.toArray(double[][]::new));
    Batch batch = new Batch();
    double[] before = null;
    for (int t = 0; t < 1500; t++) {
      double[] waves = {Math.sin(0.3 * t), Math.cos(0.3 * t), Math.sin(0.8 * t), Math.cos(0.8 * t)};
      double[] now = Batch.plus(mixing.operate(waves), noise, Batch.normal(random, 30));
      if (before != null) {
        batch.add(before, now, 1);
      }
      before = now;
    }
    assertThat(batch.solve(Regularisation.NONE).suggestedRank()).isEqualTo(4);
    assertThat(batch.solve(new Regularisation(2, 0, null)).suggestedRank()).isEqualTo(4);
    assertThat(batch.solve(AUTO).rank()).isEqualTo(4);
  }

  @Test
  void aSolutionOutlivesWideMomentsThatLentTheirArrays() {
    Batch batch = Batch.random(random, 40, 4, 5000);
    Moments moments = batch.moments(Memory.FOREVER);
    moments.settle();
    Solution solution = Solver.solve(moments.factor(), Regularisation.NONE);
    double[][] ridged = Solver.ridge(moments.factor(), 1e-14);
    assertClose(moments.cross(), batch.cross(), 1e-12);

    Batch.random(random, 40, 4, 5000).into(moments);

    assertClose(solution.k(), batch.k(), 1e-11);
    assertClose(ridged, batch.k(), 1e-11);
    assertThat(solution.residuals()).containsExactly(batch.residuals(solution.k()), within(1e-12));
  }

  @Test
  void settingsThatMeanNothingAreRefusedByName() {
    assertRefused("half-life is 0.0", () -> new Memory.HalfLife(0));
    assertRefused("window is -3", () -> new Memory.Window(-3));
    assertRefused("rank is -2", () -> new Regularisation(-2, 0, null));
    assertRefused("ridge is NaN", () -> new Regularisation(0, Double.NaN, null));
    assertRefused("ridge is 1.0E300", () -> new Regularisation(0, 1e300, null));
    assertRefused("lambda is -1.0", () -> new Sparse.Lasso(-1, false));
    assertRefused("threshold is Infinity", () -> new Sparse.Stlsq(Double.POSITIVE_INFINITY));
    assertRefused("0 trial", () -> new Moments(0, 1, Memory.FOREVER));
  }

  private static void assertRefused(String message, ThrowingCallable call) {
    assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(message);
  }

  private static void assertFinite(double[]... rows) {
    assertThat(Arrays.stream(rows).flatMapToDouble(Arrays::stream)).allMatch(Double::isFinite);
  }
}
