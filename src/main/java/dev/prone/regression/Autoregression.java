package dev.prone.regression;

import dev.prone.support.Internal;
import dev.prone.support.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The least-squares regression of a series, about its mean, on as many of its own delays as
 * Akaike's criterion supports. The delays are shifts of one another, so their Gram matrix follows
 * from its first row, and one Cholesky factor holds the fit of every order.
 *
 * @param coefficients of the earliest delay first; empty if there is no fit
 */
@Internal
public record Autoregression(double[] coefficients, double mean) {
  public static final Autoregression NONE = new Autoregression(new double[0], 0);

  private static final int ROWS_PER_DELAY = 5;

  /** A delay of which the nearer ones leave less than this share adds only rounding. */
  private static final double ROUNDING = 1e-12;

  /** Of values that come oldest first. No row spans a NaN. */
  public static Autoregression of(double[] values, int mostDelays) {
    double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
    List<double[]> runs = runs(values, mean);
    int longest = runs.stream().mapToInt(run -> run.length).max().orElse(0);
    int delays = Math.min(mostDelays, longest / ROWS_PER_DELAY);
    double[][] products = new double[delays + 1][delays + 1];
    int rows = 0;
    for (double[] run : runs) {
      if (run.length > 2 * delays) {
        addProducts(run, products);
        rows += run.length - delays;
      }
    }
    return delays == 0 ? NONE : new Autoregression(solve(products, rows), mean);
  }

  private static List<double[]> runs(double[] values, double mean) {
    List<double[]> runs = new ArrayList<>();
    for (int from = 0, to = 0; to <= values.length; to++) {
      if (to == values.length || Double.isNaN(values[to])) {
        runs.add(Arrays.stream(values, from, to).map(value -> value - mean).toArray());
        from = to + 1;
      }
    }
    return runs;
  }

  /** To the lower triangle, whose index 0 is the target and whose others are the delays. */
  private static void addProducts(double[] run, double[][] products) {
    int delays = products.length - 1;
    double[] targets = Arrays.copyOfRange(run, delays, run.length);
    for (int lag = 0; lag <= delays; lag++) {
      double sum = Vectors.dot(targets, run, delays - lag);
      products[lag][0] += sum;
      for (int j = 1; j + lag <= delays; j++) {
        sum +=
            run[delays - j] * run[delays - j - lag]
                - run[run.length - j] * run[run.length - j - lag];
        products[j + lag][j] += sum;
      }
    }
  }

  private static double[] solve(double[][] products, int rows) {
    int delays = products.length - 1;
    double[][] factor = new double[delays][];
    double[] reduced = new double[delays];
    double left = products[0][0];
    double least = Double.POSITIVE_INFINITY;
    int order = 0;
    for (int i = 0; i < delays && addRow(factor, i, products[i + 1]); i++) {
      reduced[i] = (products[i + 1][0] - Vectors.dot(factor[i], reduced)) / factor[i][i];
      left -= reduced[i] * reduced[i];
      double cost =
          StrictMath.log(Math.max(left / products[0][0], ROUNDING))
              + 2.0 * (i + 2) / (rows - i - 3);
      order = cost < least ? i + 1 : order;
      least = Math.min(cost, least);
    }
    double[] coefficients = new double[order];
    for (int i = order - 1; i >= 0; i--) {
      double coefficient = reduced[i] / factor[i][i];
      coefficients[order - 1 - i] = coefficient;
      for (int j = 0; j < i; j++) {
        reduced[j] -= coefficient * factor[i][j];
      }
    }
    return coefficients;
  }

  /** Tells whether the delay adds anything to those before it. */
  private static boolean addRow(double[][] factor, int i, double[] products) {
    double[] row = new double[i + 1];
    for (int j = 0; j < i; j++) {
      row[j] = (products[j + 1] - Vectors.dot(factor[j], row)) / factor[j][j];
    }
    double square = products[i + 1] - Vectors.dot(row, row);
    row[i] = Math.sqrt(square);
    factor[i] = row;
    return square > ROUNDING * products[i + 1];
  }
}
