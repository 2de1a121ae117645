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

  /** Of rows that already bear the roots of their weights, and stand for so many pairs. */
  static Factor of(
      double[][] psi, double[][] phi, boolean residualGram, double weight, long pairs) {
    Shape shape = new Shape(psi[0].length, phi[0].length, residualGram);
    Triangle triangle = new Triangle(shape);
    triangle.stack(psi, phi, new RowBuffer(shape));
    Factor folded = triangle.asFactor(pairs);
    return new Factor(
        folded.r, folded.c, folded.residualSquares, folded.residualFactor, weight, pairs);
  }

  /** The same with no Φ. */
  static Factor of(double[][] psi, double weight, long pairs) {
    return of(psi, new double[psi.length][0], false, weight, pairs);
  }
}
