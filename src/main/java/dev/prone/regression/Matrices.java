package dev.prone.regression;

import java.util.Arrays;

/**
 * Arithmetic on matrices that are held as arrays of rows. Unlike a flat array, those can be wider
 * than 2³¹ values in all and swap rows for free. They also vectorise, which makes products over
 * twice as quick as EJML's.
 */
final class Matrices {
  /** Below this a value counts as zero, so that no square is subnormal, which is very slow. */
  static final double TINY = 1e-150;

  /** The columns that a product takes at a time, to stay in the cache. */
  static final int TILE = 1024;

  private Matrices() {}

  static int width(double[][] a) {
    return a.length == 0 ? 0 : a[0].length;
  }

  static double[][] copy(double[][] a) {
    double[][] copy = new double[a.length][];
    Arrays.setAll(copy, i -> a[i].clone());
    return copy;
  }

  static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  static double[] column(double[][] a, int j) {
    double[] column = new double[a.length];
    Arrays.setAll(column, i -> a[i][j]);
    return column;
  }

  static double[][] transpose(double[][] a) {
    double[][] transposed = new double[width(a)][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a[i].length; j++) {
        transposed[j][i] = a[i][j];
      }
    }
    return transposed;
  }

  static double[][] times(double[][] a, double[][] b) {
    return times(a, b, width(b));
  }

  /** The first so many columns of the product. */
  static double[][] times(double[][] a, double[][] b, int width) {
    double[][] product = new double[a.length][width];
    for (int from = 0; from < width; from += TILE) {
      int to = Math.min(from + TILE, width);
      for (int i = 0; i < a.length; i++) {
        addCombination(product[i], a[i], b, from, to);
      }
    }
    return product;
  }

  /** Overwrites the first rows of b with a·b, since b can take gigabytes. */
  static void timesInPlace(double[][] a, double[][] b) {
    double[][] tile = new double[b.length][];
    for (int from = 0; from < width(b); from += TILE) {
      int to = Math.min(from + TILE, width(b));
      for (int i = 0; i < b.length; i++) {
        tile[i] = Arrays.copyOfRange(b[i], from, to);
      }
      double[][] product = times(a, tile);
      for (int i = 0; i < a.length; i++) {
        System.arraycopy(product[i], 0, b[i], from, to - from);
      }
    }
  }

  /** Multiplies each row by its factor, in place. */
  static double[][] scaleRows(double[][] rows, double[] factors) {
    for (int i = 0; i < rows.length; i++) {
      scale(rows[i], factors[i]);
    }
    return rows;
  }

  /** y += Σ weightsᵢ·rowsᵢ, over some columns. */
  static void addCombination(double[] y, double[] weights, double[][] rows, int from, int to) {
    for (int i = 0; i < rows.length; i++) {
      if (weights[i] != 0) {
        addScaled(y, weights[i], rows[i], from, to);
      }
    }
  }

  /** y += a·x, over some columns. */
  static void addScaled(double[] y, double a, double[] x, int from, int to) {
    for (int j = from; j < to; j++) {
      y[j] += a * x[j];
    }
  }

  static void addSquares(double[] sums, double[] x, int from, int to) {
    for (int j = from; j < to; j++) {
      sums[j] += x[j] * x[j];
    }
  }

  static void scale(double[] x, double factor) {
    for (int j = 0; j < x.length; j++) {
      x[j] *= factor;
    }
  }

  /** Scales, and sets to zero what falls below {@code floor}. */
  static void fade(double[] x, int from, double factor, double floor) {
    for (int j = from; j < x.length; j++) {
      double faded = x[j] * factor;
      x[j] = Math.abs(faded) < floor ? 0 : faded;
    }
  }

  static double dot(double[] x, double[] y) {
    return dot(x, y, 0);
  }

  static double dot(double[] x, double[] y, int from) {
    double sum = 0;
    for (int j = from; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }

  static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** Scales to length 1, unless the length, which is returned, is 0. */
  static double normalise(double[] x) {
    double norm = norm(x);
    if (norm > 0) {
      scale(x, 1 / norm);
    }
    return norm;
  }

  /** The first index of the largest magnitude. */
  static int largest(double[] x) {
    int largest = 0;
    for (int j = 1; j < x.length; j++) {
      if (Math.abs(x[j]) > Math.abs(x[largest])) {
        largest = j;
      }
    }
    return largest;
  }

  /** Overwrites b with the solution of r·x = b, for an upper triangular r. */
  static void backSubstitute(double[][] r, double[][] b) {
    int width = width(b);
    for (int from = 0; from < width; from += TILE) {
      int to = Math.min(from + TILE, width);
      for (int i = r.length - 1; i >= 0; i--) {
        for (int k = i + 1; k < r.length; k++) {
          addScaled(b[i], -r[i][k], b[k], from, to);
        }
        divide(b[i], r[i][i], from, to);
      }
    }
  }

  /** Overwrites the first rows of b with the solution of rᵀ·x = b, for an upper triangular r. */
  static void forwardSubstitute(double[][] r, double[][] b) {
    int width = width(b);
    for (int from = 0; from < width; from += TILE) {
      int to = Math.min(from + TILE, width);
      for (int i = 0; i < r.length; i++) {
        divide(b[i], r[i][i], from, to);
        for (int k = i + 1; k < r.length; k++) {
          addScaled(b[k], -r[i][k], b[i], from, to);
        }
      }
    }
  }

  private static void divide(double[] x, double divisor, int from, int to) {
    for (int j = from; j < to; j++) {
      x[j] /= divisor;
    }
  }

  /** An estimate of the heap that a matrix takes. */
  static long bytes(long rows, long columns) {
    return 16 + rows * (20 + 8 * columns);
  }
}
