package dev.prone.regression;

import dev.prone.support.Internal;

/**
 * Products of small matrices of floats, as a network's layers need them. All give the same bits.
 */
@Internal
public interface MatrixProduct {
  MatrixProduct FASTEST = Hardware.hasVectors() ? MatrixProducts.vector() : MatrixProducts.plain();

  /**
   * Sets so many rows of {@code out} to {@code start} plus those of {@code left} × {@code right}.
   * Rows of {@code right} beyond the width of {@code left} are not read. The width of {@code out}
   * is at least 64.
   *
   * @param rectify whether negative results become 0
   */
  void multiply(
      float[][] left, int rows, float[][] right, float[] start, boolean rectify, float[][] out);
}
