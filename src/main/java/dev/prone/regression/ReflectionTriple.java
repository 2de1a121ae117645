package dev.prone.regression;

import static dev.prone.regression.Hardware.multiplyAdd;

import org.jspecify.annotations.Nullable;

/**
 * Three neighbouring reflections, applied together so that one pass over the block does the work of
 * three. The columns that they clear are x, y and z.
 */
final class ReflectionTriple {
  static final int COLUMNS = 3;

  // The three columns, copied out of the block.
  final double[] x;
  final double[] y;
  final double[] z;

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

  ReflectionTriple(int rows) {
    x = new double[rows];
    y = new double[rows];
    z = new double[rows];
  }

  /**
   * Makes the reflections for rows k to k + 2 of R.
   *
   * @param before the panel whose multiples wait in u, v and w to be added to the block
   */
  void eliminate(
      double[][] r,
      int k,
      double[][] block,
      int rows,
      int origin,
      @Nullable ReflectionTriple before) {
    this.origin = origin;
    k0 = k;
    k1 = Math.min(k + 1, r.length - 1);
    k2 = Math.min(k + 2, r.length - 1);
    int least = before == null ? 0 : before.reach;
    reach = rows;
    while (reach > least && isClear(block[reach - 1])) {
      reach--;
    }
    reach = Householder.padded(reach);
    copyColumns(block);
    if (before != null) {
      before.addMultiples(x, block, origin + k0);
      before.addMultiples(y, block, origin + k1);
      before.addMultiples(z, block, origin + k2);
    }
    eliminateFromX(r);
  }

  private boolean isClear(double[] row) {
    return row[origin + k0] == 0 && row[origin + k1] == 0 && row[origin + k2] == 0;
  }

  private void copyColumns(double[][] block) {
    for (int i = 0; i < reach; i++) {
      double[] row = block[i];
      x[i] = row[origin + k0];
      y[i] = row[origin + k1];
      z[i] = row[origin + k2];
    }
    for (int i = reach; i < x.length; i++) {
      x[i] = 0;
      y[i] = 0;
      z[i] = 0;
    }
  }

  /** What a pass does to a column of the block, done to a copy of it. */
  private void addMultiples(double[] copy, double[][] block, int column) {
    double u = block[block.length - 3][column];
    double v = block[block.length - 2][column];
    double w = block[block.length - 1][column];
    for (int i = 0; i < reach; i++) {
      copy[i] = multiplyAdd(z[i], w, multiplyAdd(y[i], v, multiplyAdd(x[i], u, copy[i])));
    }
  }

  private void eliminateFromX(double[][] r) {
    double square = 0;
    double withY = 0;
    double withZ = 0;
    for (int i = 0; i < reach; i++) {
      square += x[i] * x[i];
      withY += x[i] * y[i];
      withZ += x[i] * z[i];
    }
    first.make(r[k0], k0, square);
    double xIntoY = k1 > k0 ? first.reflect(r[k0], k1, withY) : 0;
    double xIntoZ = k2 > k1 ? first.reflect(r[k0], k2, withZ) : 0;
    eliminateFromY(r, xIntoY, xIntoZ);
  }

  private void eliminateFromY(double[][] r, double xIntoY, double xIntoZ) {
    double square = 0;
    double withX = 0;
    double withZ = 0;
    for (int i = 0; i < reach; i++) {
      double xi = x[i];
      double yi = y[i] + xIntoY * xi;
      double zi = z[i] + xIntoZ * xi;
      y[i] = yi;
      z[i] = zi;
      square += yi * yi;
      withX += yi * xi;
      withZ += yi * zi;
    }
    xy = withX;
    second.make(r[k1], k1, k1 > k0 ? square : 0);
    eliminateZ(r, k2 > k1 ? second.reflect(r[k1], k2, withZ) : 0);
  }

  private void eliminateZ(double[][] r, double yIntoZ) {
    double square = 0;
    double withX = 0;
    double withY = 0;
    for (int i = 0; i < reach; i++) {
      double xi = x[i];
      double yi = y[i];
      double zi = z[i] + yIntoZ * yi;
      z[i] = zi;
      square += zi * zi;
      withX += zi * xi;
      withY += zi * yi;
    }
    xz = withX;
    yz = withY;
    third.make(r[k2], k2, k2 > k1 ? square : 0);
  }

  /** Reflects R and C, and turns the products in u, v and w into the multiples to add. */
  void reflect(double[][] r, double[][] c, double[][] block, int from, int to) {
    int phi = origin + r.length;
    reflectTop(r, origin, block, from, phi);
    reflectTop(c, phi, block, Math.max(from, phi), to);
  }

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

  /** The first column of the block after its own. */
  int end() {
    return origin + k2 + 1;
  }

  int reach() {
    return reach;
  }
}
