package dev.prone.regression;

import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.prone.support.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EigenmodesTest {
  private final Random random = new Random(5);

  @Test
  void aDampedRotationShowsItsFrequencyAndDecayAndNoiseShowsAsSpurious() {
    double step = 0.1;
    double cos = Math.exp(-0.3 * step) * Math.cos(2 * Math.PI * 1.5 * step);
    double sin = Math.exp(-0.3 * step) * Math.sin(2 * Math.PI * 1.5 * step);
    List<Eigenmode> modes =
        modes(
            3,
            x ->
                new double[] {
                  cos * x[0] - sin * x[1], sin * x[0] + cos * x[1], random.nextGaussian()
                });

    assertThat(modes.get(0).frequency(step)).isCloseTo(1.5, within(1e-10));
    assertThat(modes.get(1).frequency(step)).isCloseTo(-1.5, within(1e-10));
    assertThat(modes.get(0).decay(step)).isCloseTo(0.3, within(1e-10));
    assertThat(modes.get(0).residual()).isLessThan(1e-10);
    assertThat(modes.get(2).residual()).isGreaterThan(0.5);
  }

  static List<Regularisation> regularisations() {
    return List.of(
        Regularisation.NONE,
        new Regularisation(5, 0, null),
        new Regularisation(6, 0.2, null),
        new Regularisation(0, 0, new Sparse.Stlsq(0.1)));
  }

  @ParameterizedTest
  @MethodSource("regularisations")
  void areEigenpairsOfKWithTheResidualsThatTheDataGive(Regularisation regularisation) {
    Batch batch = Batch.random(random, 60, 9, 9);
    RealMatrix k = matrix(batch.solve(regularisation).k());
    List<Eigenmode> modes = Solver.eigenmodes(batch.factor(), regularisation);

    assertThat(modes)
        .hasSize(regularisation.rank() == 0 ? 9 : regularisation.rank())
        .anyMatch(mode -> mode.imaginary() > 0);
    assertThat(modes.stream().mapToDouble(Eigenmode::real).sum())
        .isCloseTo(k.getTrace(), within(1e-10));
    assertThat(modes.stream().map(mode -> mode.decay(1))).isSorted();
    for (Eigenmode mode : modes) {
      assertThat(defect(k, k.power(0), mode)).isLessThan(1e-10);
      assertThat(defect(batch.y(), batch.x(), mode)).isCloseTo(mode.residual(), within(1e-10));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 40})
  void repeatedCyclicAndDefectiveSpectraAreFound(int size) {
    List<Eigenmode> still = modes(size, x -> x);
    double[][] vectors =
        still.stream()
            .map(mode -> Batch.plus(mode.modeReal(), 1, mode.modeImaginary()))
            .toArray(double[][]::new);
    assertThat(new SingularValueDecomposition(matrix(vectors)).getConditionNumber())
        .isLessThan(1e6);

    for (List<Eigenmode> modes :
        List.of(
            still,
            modes(size, x -> shifted(x, x[0])),
            modes(size, x -> shifted(x, 0)),
            modes(size, x -> new double[size]))) {
      assertThat(modes).hasSize(size).allMatch(mode -> mode.residual() < 1e-9);
    }
  }

  @Test
  void needMomentsThatKeepTheResidualGram() {
    Factor factor = new Moments(2, 2, Memory.FOREVER).factor();
    assertThatThrownBy(() -> Solver.eigenmodes(factor, Regularisation.NONE))
        .isInstanceOf(BadInputException.class);
  }

  private List<Eigenmode> modes(int size, UnaryOperator<double[]> map) {
    Batch batch = new Batch();
    for (int i = 0; i < 200; i++) {
      double[] x = Batch.normal(random, size);
      batch.add(x, map.apply(x), 1);
    }
    return Solver.eigenmodes(batch.factor(), Regularisation.NONE);
  }

  private static double[] shifted(double[] x, double last) {
    double[] shifted = Arrays.copyOfRange(x, 1, x.length + 1);
    shifted[x.length - 1] = last;
    return shifted;
  }

  /** ‖a·v − λ·b·v‖. */
  private static double defect(RealMatrix a, RealMatrix b, Eigenmode mode) {
    double[] re = b.operate(mode.modeReal());
    double[] im = b.operate(mode.modeImaginary());
    double[] real =
        Batch.plus(Batch.plus(a.operate(mode.modeReal()), -mode.real(), re), mode.imaginary(), im);
    double[] imaginary =
        Batch.plus(
            Batch.plus(a.operate(mode.modeImaginary()), -mode.real(), im), -mode.imaginary(), re);
    return matrix(new double[][] {real, imaginary}).getFrobeniusNorm();
  }
}
