package dev.prone.forecast.explicit;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The classical fourth-order method, for equations that do not depend on time. */
final class RungeKutta {
  /** Samples that resolve the dynamics are close enough for so few. */
  private static final int SUBSTEPS = 2;

  private RungeKutta() {}

  static double[] after(double[] start, double time, UnaryOperator<double[]> rates) {
    double h = time / SUBSTEPS;
    double[] x = start;
    for (int substep = 0; substep < SUBSTEPS; substep++) {
      double[] first = rates.apply(x);
      double[] second = rates.apply(moved(x, h / 2, first));
      double[] third = rates.apply(moved(x, h / 2, second));
      double[] fourth = rates.apply(moved(x, h, third));
      x = moved(moved(moved(moved(x, h / 6, first), h / 3, second), h / 3, third), h / 6, fourth);
    }
    return x;
  }

  private static double[] moved(double[] x, double time, double[] rates) {
    double[] moved = new double[x.length];
    Arrays.setAll(moved, i -> x[i] + time * rates[i]);
    return moved;
  }
}
