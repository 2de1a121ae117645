package dev.prone.regression;

import static dev.prone.regression.Batch.assertClose;
import static dev.prone.regression.Batch.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HouseholderTest {
  @ParameterizedTest
  @CsvSource({
    "1,1,1",
    "2,1,2",
    "5,2,3",
    "7,3,16",
    "64,3,64",
    "33,70,31",
    "7,1300,13",
    "90,1,6",
    "256,3,64"
  })
  void agreesWithPlainReflections(int trial, int test, int rows) {
    assertFoldsPlainly(stacked(trial, test, rows), trial);
  }

  @Test
  void agreesWhereverTheStripsFall() {
    for (int trial = 1; trial <= 50; trial++) {
      for (int test : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 513, 519, 520}) {
        assertFoldsPlainly(stacked(trial, test, 3), trial);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 600})
  void agreesWithPlainReflectionsOnTriangularRows(int test) {
    double[][] stacked = stacked(11, test, 9);
    for (int i = 0; i < 9; i++) {
      Arrays.fill(stacked[11 + i], 0, i, 0);
    }
    assertFoldsPlainly(stacked, 11);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 6, 7})
  void passesOverAColumnOfZeros(int column) {
    double[][] stacked = stacked(8, 600, 5);
    Arrays.stream(stacked).forEach(row -> row[column] = 0);
    assertFoldsPlainly(stacked, 8);
  }

  /** [R C] above [Ψ Φ]. */
  private static double[][] stacked(int trial, int test, int rows) {
    Random random = new Random(trial);
    double[][] stacked = new double[trial + rows][];
    Arrays.setAll(stacked, i -> Batch.normal(random, trial + test));
    for (int i = 0; i < trial; i++) {
      Arrays.fill(stacked[i], 0, i, 0);
    }
    return stacked;
  }

  /** Each pass gives the textbook's result, and both give the same bits. */
  private static void assertFoldsPlainly(double[][] stacked, int trial) {
    double[][][] plain = folded(Matrices.copy(stacked), trial, new PlainPass());
    assumeTrue(Hardware.fuses(), "The vector pass needs a processor with FMA");
    assertThat(folded(stacked, trial, Pass.vector().orElseThrow())).isDeepEqualTo(plain);
  }

  private static double[][][] folded(double[][] stacked, int trial, Pass pass) {
    int width = stacked[0].length;
    int rows = stacked.length - trial;
    Shape shape = new Shape(trial, width - trial, false);
    double[][] top = Arrays.copyOf(stacked, trial);
    double[][] bottom = Arrays.copyOfRange(stacked, trial, stacked.length);
    double[][] r = columns(top, 0, trial);
    double[][] c = columns(top, trial, width);
    double[][] block = Householder.newBlock(rows, shape);
    // What an earlier fold left in the block must not count.
    Arrays.stream(block).forEach(row -> Arrays.fill(row, Double.NaN));
    for (int i = 0; i < rows; i++) {
      System.arraycopy(bottom[i], 0, block[i], 0, width);
    }

    new Householder(rows, shape, pass).fold(r, c, block, rows, 0);
    for (int k = 0; k < trial; k++) {
      reflectPlainly(stacked, k);
    }

    assertClose(r, matrix(columns(top, 0, trial)), 1e-12);
    assertClose(c, matrix(columns(top, trial, width)), 1e-12);
    double[][] unexplained = columns(Arrays.copyOf(block, rows), trial, width);
    assertClose(unexplained, matrix(columns(bottom, trial, width)), 1e-12);
    return new double[][][] {r, c, unexplained};
  }

  private static void reflectPlainly(double[][] a, int k) {
    double[] v = new double[a.length];
    Arrays.setAll(v, i -> i < k ? 0 : a[i][k]);
    v[k] += Math.copySign(Math.sqrt(Arrays.stream(v).map(x -> x * x).sum()), v[k]);
    double square = Arrays.stream(v).map(x -> x * x).sum();
    for (int j = k; square > 0 && j < a[0].length; j++) {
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
