package dev.prone.regression;

import dev.prone.support.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The moments at one instant: RᵀR = G and RᵀC = A.
 *
 * @param r upper triangular, in full rows
 * @param c one row for each trial observable
 * @param residualSquares for each test observable, the weighted square that the reflections left
 * @param residualFactor the triangular factor of all that they left, where it is kept
 * @param weight the sum of the weights, after forgetting
 * @param pairs how many were ever added
 */
public record Factor(
    @Internal double[][] r,
    @Internal double[][] c,
    @Internal double[] residualSquares,
    @Internal double @Nullable [][] residualFactor,
    @Internal double weight,
    @Internal long pairs) {
  @Internal
  public Factor {}
}
