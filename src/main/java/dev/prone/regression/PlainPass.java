package dev.prone.regression;

import static dev.prone.regression.Hardware.multiplyAdd;

import java.util.Arrays;

/**
 * The two halves of a pass in plain Java, two rows at a time. The loops index every array alike and
 * sum along no row, which lets the JIT compiler vectorise them. Measure after any change: HotSpot
 * 17 leaves them scalar if they grow.
 */
final class PlainPass implements Pass {
  static final int ROWS = 2;

  @Override
  public void run(
      double[][] block, ReflectionTriple done, ReflectionTriple next, int from, int to) {
    addMultiples(block, done, from, to);
    multiply(block, next, from, to);
  }

  /** Goes backwards, to begin with the rows that are still in the cache. */
  static void addMultiples(double[][] block, ReflectionTriple panel, int from, int to) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];
    for (int i = panel.reach() - ROWS; i >= 0; i -= ROWS) {
      double[] a = block[i];
      double[] b = block[i + 1];
      double ax = panel.x[i];
      double ay = panel.y[i];
      double az = panel.z[i];
      double bx = panel.x[i + 1];
      double by = panel.y[i + 1];
      double bz = panel.z[i + 1];
      for (int j = from; j < to; j++) {
        double uj = u[j];
        double vj = v[j];
        double wj = w[j];
        a[j] = multiplyAdd(az, wj, multiplyAdd(ay, vj, multiplyAdd(ax, uj, a[j])));
        b[j] = multiplyAdd(bz, wj, multiplyAdd(by, vj, multiplyAdd(bx, uj, b[j])));
      }
    }
  }

  static void multiply(double[][] block, ReflectionTriple panel, int from, int to) {
    double[] u = block[block.length - 3];
    double[] v = block[block.length - 2];
    double[] w = block[block.length - 1];
    Arrays.fill(u, from, to, 0);
    Arrays.fill(v, from, to, 0);
    Arrays.fill(w, from, to, 0);
    for (int i = 0; i < panel.reach(); i += ROWS) {
      double[] a = block[i];
      double[] b = block[i + 1];
      double ax = panel.x[i];
      double ay = panel.y[i];
      double az = panel.z[i];
      double bx = panel.x[i + 1];
      double by = panel.y[i + 1];
      double bz = panel.z[i + 1];
      for (int j = from; j < to; j++) {
        double aj = a[j];
        double bj = b[j];
        u[j] = multiplyAdd(bx, bj, multiplyAdd(ax, aj, u[j]));
        v[j] = multiplyAdd(by, bj, multiplyAdd(ay, aj, v[j]));
        w[j] = multiplyAdd(bz, bj, multiplyAdd(az, aj, w[j]));
      }
    }
  }
}
