package dev.prone.regression;

import dev.prone.support.Internal;

/**
 * An eigenpair of a square K.
 *
 * @param residual ‖g∘F − λg‖ / ‖g‖ on the data, as in ResDMD: large for a spurious pair
 * @param modeReal the real part of g's coefficients on the observables. The mean of |g|² is 1, and
 *     the largest coefficient is real and positive
 */
public record Eigenmode(
    double real, double imaginary, double residual, double[] modeReal, double[] modeImaginary) {
  @Internal
  public Eigenmode {}

  /** Cycles per unit of time, for pairs that are {@code step} apart. */
  public double frequency(double step) {
    return new Pole(real, imaginary).frequency(step);
  }

  /** The rate of decay per unit of time; negative for growth. */
  public double decay(double step) {
    return new Pole(real, imaginary).decay(step);
  }
}
