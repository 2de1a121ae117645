package dev.prone.regression;

/**
 * The folding kernel: absorbs rows [Ψ Φ] into [R C] by one reflection for each column of Ψ, as
 * LAPACK's {@code dtpqrt} does.
 *
 * <p>The inner loops take four rows at once, index every array alike and sum along no row. That is
 * what lets the JIT compiler vectorise them, and the result is the same to the bit whether it does.
 */
final class Householder {
  /** The columns of Φ that take all reflections together, while they are in the cache. */
  private static final int TILE = 512;

  private final double[] v;
  private final double[] tau;
  private final double[] sums;

  Householder(int rows, Shape shape) {
    v = new double[rows];
    sums = new double[Math.max(shape.trial(), shape.test())];
    tau = new double[shape.residualGram() ? sums.length : shape.trial()];
  }

  /** Leaves in {@code phi} what Ψ does not explain, and in {@code psi} the reflections. */
  void fold(double[][] r, double[][] c, double[][] psi, double[][] phi, int rows) {
    int size = r.length;
    int width = c[0].length;
    for (int k = 0; k < size; k++) {
      int reach = eliminate(r[k], psi, k, rows);
      reflect(r[k], psi, reach, tau[k], k + 1, size);
      reflect(c[k], phi, reach, tau[k], 0, Math.min(TILE, width));
    }
    for (int from = TILE; from < width; from += TILE) {
      for (int k = 0; k < size; k++) {
        int reach = tau[k] == 0 ? 0 : gather(psi, k, rows);
        reflect(c[k], phi, reach, tau[k], from, Math.min(from + TILE, width));
      }
    }
  }

  /** Makes the reflection that clears column k, and returns how many rows it touches. */
  private int eliminate(double[] top, double[][] psi, int k, int rows) {
    int reach = gather(psi, k, rows);
    double square = 0;
    for (int i = 0; i < reach; i++) {
      square += v[i] * v[i];
    }
    if (square < Matrices.TINY * Matrices.TINY) {
      tau[k] = 0;
      return 0;
    }
    double alpha = top[k];
    double beta = -Math.copySign(Math.sqrt(alpha * alpha + square), alpha);
    double scale = 1 / (alpha - beta);
    for (int i = 0; i < reach; i++) {
      v[i] *= scale;
      psi[i][k] = v[i];
    }
    top[k] = beta;
    tau[k] = (beta - alpha) / beta;
    return reach;
  }

  /** Trailing zeros do not count, which makes triangular rows three times cheaper to fold. */
  private int gather(double[][] psi, int k, int rows) {
    int reach = rows;
    while (reach > 0 && psi[reach - 1][k] == 0) {
      reach--;
    }
    for (int i = 0; i < reach; i++) {
      v[i] = psi[i][k];
    }
    return reach;
  }

  private void reflect(double[] top, double[][] block, int rows, double factor, int from, int to) {
    if (rows == 0 || from == to) {
      return;
    }
    double[] w = sums;
    int fours = rows & ~3;
    System.arraycopy(top, from, w, from, to - from);
    for (int i = 0; i < fours; i += 4) {
      sumFour(block, i, from, to);
    }
    for (int i = fours; i < rows; i++) {
      Matrices.addScaled(w, v[i], block[i], from, to);
    }
    for (int j = from; j < to; j++) {
      w[j] *= -factor;
      top[j] += w[j];
    }
    for (int i = 0; i < fours; i += 4) {
      updateFour(block, i, from, to);
    }
    for (int i = fours; i < rows; i++) {
      Matrices.addScaled(block[i], v[i], w, from, to);
    }
  }

  private void sumFour(double[][] block, int i, int from, int to) {
    double[] w = sums;
    double[] a = block[i];
    double[] b = block[i + 1];
    double[] c = block[i + 2];
    double[] d = block[i + 3];
    double va = v[i];
    double vb = v[i + 1];
    double vc = v[i + 2];
    double vd = v[i + 3];
    for (int j = from; j < to; j++) {
      w[j] += (va * a[j] + vb * b[j]) + (vc * c[j] + vd * d[j]);
    }
  }

  private void updateFour(double[][] block, int i, int from, int to) {
    double[] w = sums;
    double[] a = block[i];
    double[] b = block[i + 1];
    double[] c = block[i + 2];
    double[] d = block[i + 3];
    double va = v[i];
    double vb = v[i + 1];
    double vc = v[i + 2];
    double vd = v[i + 3];
    for (int j = from; j < to; j++) {
      double step = w[j];
      a[j] += va * step;
      b[j] += vb * step;
      c[j] += vc * step;
      d[j] += vd * step;
    }
  }
}
