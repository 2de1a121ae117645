package dev.prone.regression;

/** The kinds of {@link MatrixProduct}. */
final class MatrixProducts {
  private MatrixProducts() {}

  /** The plain one if the Vector API is not switched on. */
  static MatrixProduct vector() {
    return VectorModule.create("VectorProduct", MatrixProduct.class)
        .orElseGet(MatrixProducts::plain);
  }

  static MatrixProduct plain() {
    return MatrixProducts::multiply;
  }

  private static void multiply(
      float[][] left, int rows, float[][] right, float[] start, boolean rectify, float[][] out) {
    for (int row = 0; row < rows; row++) {
      float[] factors = left[row];
      float[] sums = out[row];
      System.arraycopy(start, 0, sums, 0, sums.length);
      int k = 0;
      // Four rows at a time, as they are too short for the loop over one to pay.
      for (; k + 3 < factors.length; k += 4) {
        addFour(factors, right, k, sums);
      }
      for (; k < factors.length; k++) {
        for (int j = 0; j < sums.length; j++) {
          sums[j] += factors[k] * right[k][j];
        }
      }
      for (int j = 0; rectify && j < sums.length; j++) {
        sums[j] = Math.max(sums[j], 0);
      }
    }
  }

  private static void addFour(float[] factors, float[][] right, int k, float[] sums) {
    float a = factors[k];
    float b = factors[k + 1];
    float c = factors[k + 2];
    float d = factors[k + 3];
    float[] first = right[k];
    float[] second = right[k + 1];
    float[] third = right[k + 2];
    float[] fourth = right[k + 3];
    for (int j = 0; j < sums.length; j++) {
      sums[j] = sums[j] + a * first[j] + b * second[j] + c * third[j] + d * fourth[j];
    }
  }
}
