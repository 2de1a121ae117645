package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.List;

/** An eigenvalue of a linear system's own motion, while its inputs are held. */
public record Pole(double real, double imaginary) {
  @Internal
  public Pole {}

  /** Of a square matrix, largest modulus first. */
  @Internal
  public static List<Pole> of(double[][] transition) {
    return Eigensystem.of(transition).values().stream()
        .map(value -> new Pole(value.real, value.imaginary))
        .toList();
  }

  /** Cycles per unit of time, for steps of this length. */
  public double frequency(double step) {
    return StrictMath.atan2(imaginary, real) / (2 * Math.PI * step);
  }

  /** The rate of decay per unit of time; negative for growth. */
  public double decay(double step) {
    return -StrictMath.log(StrictMath.hypot(real, imaginary)) / step;
  }
}
