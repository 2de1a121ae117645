package dev.prone.regression;

import java.util.Arrays;

/**
 * The tuned kernel: three neighbouring reflections, applied together so that one pass over the
 * block does the work of three. The columns that they clear, x, y and z, stay in the block.
 *
 * <p>The long loops index every array alike and sum along no row. That lets the JIT compiler
 * vectorise them, and the result is the same to the bit whether it does. Measure after any change:
 * HotSpot 17 leaves them scalar if they grow, or if {@code a = a + b + c} becomes {@code a += b +
 * c}. There is no {@link Math#fma}, which falls back on BigDecimal where the processor lacks it.
 */
final class Panel {
  static final int COLUMNS = 3;
  static final int ROWS = 2;

  private final Reflection first = new Reflection();
  private final Reflection second = new Reflection();
  private final Reflection third = new Reflection();

  // Rows of the factor. Past its end they repeat the last, with a reflection that does nothing.
  private int k0;
  private int k1;
  private int k2;

  /** The column of the block that lies under the first of R. */
  private int origin;

  /** Trailing zeros do not count, which makes triangular rows three times cheaper to fold. */
  private int reach;

  // The products of x, y and z with each other.
  private double xy;
  private double xz;
  private double yz;

  /** Makes the reflections for rows k to k + 2 of R, and applies them to their own columns. */
  void eliminate(double[][] r, int k, double[][] block, int rows, int origin) {
    this.origin = origin;
    k0 = k;
    k1 = Math.min(k + 1, r.length - 1);
    k2 = Math.min(k + 2, r.length - 1);
    reach = rows;
    while (reach > 0 && isClear(block[reach - 1])) {
      reach--;
    }
    eliminateFromX(r, block);
  }

  private boolean isClear(double[] row) {
    return row[origin + k0] == 0 && row[origin + k1] == 0 && row[origin + k2] == 0;
  }

  private void eliminateFromX(double[][] r, double[][] block) {
    double square = 0;
    double withY = 0;
    double withZ = 0;
    for (int i = 0; i < reach; i++) {
      double[] row = block[i];
      double x = row[origin + k0];
      square += x * x;
      withY += x * row[origin + k1];
      withZ += x * row[origin + k2];
    }
    first.make(r[k0], k0, square);
    double xIntoY = k1 > k0 ? first.reflect(r[k0], k1, withY) : 0;
    double xIntoZ = k2 > k1 ? first.reflect(r[k0], k2, withZ) : 0;
    eliminateFromY(r, block, xIntoY, xIntoZ);
  }

  private void eliminateFromY(double[][] r, double[][] block, double xIntoY, double xIntoZ) {
    double square = 0;
    double withX = 0;
    double withZ = 0;
    for (int i = 0; i < reach; i++) {
      double[] row = block[i];
      double x = row[origin + k0];
      double y = row[origin + k1] + xIntoY * x;
      double z = row[origin + k2] + xIntoZ * x;
      row[origin + k2] = z;
      row[origin + k1] = y;
      square += y * y;
      withX += y * x;
      withZ += y * z;
    }
    xy = withX;
    second.make(r[k1], k1, k1 > k0 ? square : 0);
    eliminateZ(r, block, k2 > k1 ? second.reflect(r[k1], k2, withZ) : 0);
  }

  private void eliminateZ(double[][] r, double[][] block, double yIntoZ) {
    double square = 0;
    double withX = 0;
    double withY = 0;
    for (int i = 0; i < reach; i++) {
      double[] row = block[i];
      double x = row[origin + k0];
      double y = row[origin + k1];
      double z = row[origin + k2] + yIntoZ * y;
      row[origin + k2] = z;
      square += z * z;
      withX += z * x;
      withY += z * y;
    }
    xz = withX;
    yz = withY;
    third.make(r[k2], k2, k2 > k1 ? square : 0);
  }

  /** Reflects some later columns of the block, whose last three rows (u, v, w) are scratch. */
  void apply(double[][] r, double[][] c, double[][] block, int from, int to) {
    if (reach == 0 || from == to) {
      return;
    }
    for (int i = block.length - COLUMNS; i < block.length; i++) {
      Arrays.fill(block[i], from, to, 0);
    }
    addProducts(block, from, to);
    int phi = origin + r.length;
    reflectTop(r, origin, block, from, phi);
    reflectTop(c, phi, block, Math.max(from, phi), to);
    addMultiples(block, from, to);
  }

  /** Sums in u, v and w the products of x, y and z with each column. */
  private void addProducts(double[][] block, int from, int to) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];
    for (int i = 0; i < reach; i += ROWS) {
      double[] a = block[i];
      double[] b = block[i + 1];
      double ax = a[origin + k0];
      double ay = a[origin + k1];
      double az = a[origin + k2];
      double bx = b[origin + k0];
      double by = b[origin + k1];
      double bz = b[origin + k2];
      for (int j = from; j < to; j++) {
        double aj = a[j];
        double bj = b[j];
        u[j] = u[j] + ax * aj + bx * bj;
        v[j] = v[j] + ay * aj + by * bj;
        w[j] = w[j] + az * aj + bz * bj;
      }
    }
  }

  /** Reflects R or C, and turns the products into the multiples of x, y and z to add. */
  private void reflectTop(double[][] top, int shift, double[][] block, int from, int to) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];
    double[] top0 = top[k0];
    double[] top1 = top[k1];
    double[] top2 = top[k2];
    if (shift > 0) {
      for (int j = from; j < to; j++) {
        u[j] = first.reflect(top0, j - shift, u[j]);
        v[j] = second.reflect(top1, j - shift, v[j] + xy * u[j]);
        w[j] = third.reflect(top2, j - shift, w[j] + xz * u[j] + yz * v[j]);
      }
      return;
    }
    // The same sums, in loops that can be vectorised.
    for (int j = from; j < to; j++) {
      u[j] = first.reflect(top0, j, u[j]);
    }
    for (int j = from; j < to; j++) {
      v[j] = second.reflect(top1, j, v[j] + xy * u[j]);
    }
    for (int j = from; j < to; j++) {
      w[j] = third.reflect(top2, j, w[j] + xz * u[j] + yz * v[j]);
    }
  }

  /** Goes backwards, to begin with the rows that are still in the cache. */
  private void addMultiples(double[][] block, int from, int to) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];
    for (int i = (reach - 1) / ROWS * ROWS; i >= 0; i -= ROWS) {
      double[] a = block[i];
      double[] b = block[i + 1];
      double ax = a[origin + k0];
      double ay = a[origin + k1];
      double az = a[origin + k2];
      double bx = b[origin + k0];
      double by = b[origin + k1];
      double bz = b[origin + k2];
      for (int j = from; j < to; j++) {
        double uj = u[j];
        double vj = v[j];
        double wj = w[j];
        a[j] = a[j] + ax * uj + ay * vj + az * wj;
        b[j] = b[j] + bx * uj + by * vj + bz * wj;
      }
    }
  }
}
