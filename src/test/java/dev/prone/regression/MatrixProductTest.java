package dev.prone.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixProductTest {
  private final Random random = new Random(8);

  private float[][] matrix(int rows, int columns) {
    float[][] matrix = new float[rows][columns];
    for (float[] row : matrix) {
      for (int j = 0; j < columns; j++) {
        row[j] = (float) random.nextGaussian();
      }
    }
    return matrix;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 7, 72, true",
    "2, 64, 64, false",
    "7, 45, 96, true",
    "9, 3, 64, false",
    "24, 70, 64, true"
  })
  void vectorsAndPlainLoopsGiveTheBitsOfTheDefinition(
      int rows, int inner, int width, boolean rectify) {
    float[][] left = matrix(rows, inner);
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < inner; k++) {
        // As after a rectifier: some units are idle in all rows, and some in all but the last.
        left[i][k] = k % 3 == 0 || (k % 3 == 1 && i < rows - 1) ? 0 : left[i][k];
      }
    }
    float[][] right = matrix(inner + 1, width);
    float[][] expected = new float[rows][width];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < width; j++) {
        float sum = right[inner][j];
        for (int k = 0; k < inner; k++) {
          sum += left[i][k] * right[k][j];
        }
        expected[i][j] = rectify ? Math.max(sum, 0) : sum;
      }
    }
    for (MatrixProduct product :
        new MatrixProduct[] {MatrixProducts.plain(), MatrixProducts.vector()}) {
      float[][] out = matrix(rows, width);
      product.multiply(left, rows, right, right[inner], rectify, out);
      assertThat(out).isDeepEqualTo(expected);
    }
  }
}
