package dev.prone.regression;

import dev.prone.support.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of K beyond least squares. Changing it loses nothing: the moments do not depend on
 * it.
 *
 * @param rank a truncation of √W·Ψ, or {@link #NUMERICAL_RANK}, or {@link #AUTO_RANK}
 * @param ridge the penalty on each coefficient, relative to its observable's mean square
 */
public record Regularisation(int rank, double ridge, @Nullable Sparse sparse) {
  public static final int NUMERICAL_RANK = 0;
  public static final int AUTO_RANK = -1;
  public static final Regularisation NONE = new Regularisation(NUMERICAL_RANK, 0, null);

  /** Far past the strength that leaves K at zero, and short of what would overflow. */
  private static final double STRONGEST = 1e15;

  public Regularisation {
    if (rank < AUTO_RANK) {
      throw new BadInputException("rank is " + rank + ": give a number from 1 up, or auto");
    }
    checkStrength("ridge", ridge);
    if (ridge > STRONGEST) {
      throw new BadInputException(
          "ridge is "
              + ridge
              + ": give at most "
              + STRONGEST
              + ". It is relative to the data, and 1 about halves K");
    }
  }

  static void checkStrength(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new BadInputException(name + " is " + value + ": give a finite number from 0 up");
    }
  }
}
