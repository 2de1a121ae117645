package dev.prone.regression;

/**
 * The reflection I − τuuᵀ that clears a column x of a block into one row of the factor. The vector
 * u is 1 in that row and scale·x in the block, so x itself never needs scaling.
 */
final class Reflection {
  private double tau;
  private double scale;

  /** Clears a column whose squares have the given sum into top[k], unless it counts as zero. */
  void make(double[] top, int k, double square) {
    if (square < Matrices.TINY * Matrices.TINY) {
      tau = 0;
      scale = 0;
      return;
    }
    double alpha = top[k];
    double beta = -Math.copySign(Math.sqrt(alpha * alpha + square), alpha);
    tau = (beta - alpha) / beta;
    scale = 1 / (alpha - beta);
    top[k] = beta;
  }

  /**
   * Reflects top[j], given the product of x with the column under it, and returns the multiple of x
   * to add to that column.
   */
  double reflect(double[] top, int j, double product) {
    double before = top[j];
    double step = tau * (before + scale * product);
    top[j] = before - step;
    return -scale * step;
  }
}
