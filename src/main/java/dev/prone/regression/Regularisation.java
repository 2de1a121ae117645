package dev.prone.regression;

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
}
