package dev.prone.regression;

import static dev.prone.regression.Batch.assertClose;
import static dev.prone.regression.Batch.matrix;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HouseholderTest {
  @ParameterizedTest
  @CsvSource({"1,1,1", "5,2,3", "7,3,16", "64,3,32", "33,70,31", "6,1300,13", "90,1,6"})
  void agreesWithPlainReflections(int trial, int test, int rows) {
    Random random = new Random(trial);
    double[][] stacked = new double[trial + rows][];
    Arrays.setAll(stacked, i -> Batch.normal(random, trial + test));
    for (int i = 0; i < trial; i++) {
      Arrays.fill(stacked[i], 0, i, 0);
    }
    double[][] top = Arrays.copyOf(stacked, trial);
    double[][] block = Arrays.copyOfRange(stacked, trial, trial + rows);
    double[][] r = columns(top, 0, trial);
    double[][] c = columns(top, trial, trial + test);
    double[][] phi = columns(block, trial, trial + test);

    new Householder(rows, new Shape(trial, test, false))
        .fold(r, c, columns(block, 0, trial), phi, rows);
    for (int k = 0; k < trial; k++) {
      reflectPlainly(stacked, k);
    }

    assertClose(r, matrix(columns(top, 0, trial)), 1e-12);
    assertClose(c, matrix(columns(top, trial, trial + test)), 1e-12);
    assertClose(phi, matrix(columns(block, trial, trial + test)), 1e-12);
  }

  private static void reflectPlainly(double[][] a, int k) {
    double[] v = new double[a.length];
    Arrays.setAll(v, i -> i < k ? 0 : a[i][k]);
    v[k] += Math.copySign(Math.sqrt(Arrays.stream(v).map(x -> x * x).sum()), v[k]);
    double square = Arrays.stream(v).map(x -> x * x).sum();
    for (int j = k; j < a[0].length; j++) {
      double dot = 0;
      for (int i = k; i < a.length; i++) {
        dot += v[i] * a[i][j];
      }
      for (int i = k; i < a.length; i++) {
        a[i][j] -= 2 * v[i] * dot / square;
      }
    }
  }

  private static double[][] columns(double[][] a, int from, int to) {
    return Arrays.stream(a).map(row -> Arrays.copyOfRange(row, from, to)).toArray(double[][]::new);
  }
}
