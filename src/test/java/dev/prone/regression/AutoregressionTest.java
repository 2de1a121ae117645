package dev.prone.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AutoregressionTest {
  @Test
  void itIsTheBatchSolutionOverTheRowsThatSpanNoGap() {
    Random random = new Random(3);
    double[] values = new double[600];
    for (int t = 3; t < values.length; t++) {
      values[t] =
          0.9 * values[t - 1] - 0.6 * values[t - 2] + 0.5 * values[t - 3] + random.nextGaussian();
    }
    values[250] = Double.NaN;
    Autoregression fit = Autoregression.of(values, 3);

    Moments moments = new Moments(3, 1, Memory.FOREVER);
    for (int t = 3; t < values.length; t++) {
      double[] row = Arrays.stream(values, t - 3, t + 1).map(x -> x - fit.mean()).toArray();
      if (Arrays.stream(row).allMatch(Double::isFinite)) {
        moments.add(Arrays.copyOf(row, 3), new double[] {row[3]}, 1);
      }
    }
    double[][] k = Solver.solve(moments.factor(), Regularisation.NONE).k();
    assertThat(fit.coefficients())
        .containsExactly(new double[] {k[0][0], k[1][0], k[2][0]}, within(1e-10));
  }

  @Test
  void aCosineNeedsTwoDelaysAndAConstantNone() {
    double[] values = new double[400];
    assertThat(Autoregression.of(values, 50).coefficients()).isEmpty();
    Arrays.setAll(values, t -> Math.cos(Math.PI * t / 10));
    assertThat(Autoregression.of(values, 50).coefficients())
        .containsExactly(new double[] {-1, 2 * Math.cos(Math.PI / 10)}, within(1e-9));
  }
}
