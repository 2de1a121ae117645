package dev.prone.regression;

import dev.prone.support.Internal;

/**
 * A solved regression.
 *
 * @param k one row for each trial observable
 * @param rank the directions of √W·Ψ that were kept
 * @param suggestedRank the rank past which added directions of √W·Ψ explain next to nothing
 * @param conditionNumber of √W·Ψ with unit columns, over the directions kept; NaN at rank 0, and
 *     above rank 32 an estimate from below
 * @param residuals the weighted RMS training error of each test observable, for this K
 * @param modes of the directions kept; ridge and sparsity do not change them
 */
public record Solution(
    double[][] k,
    int rank,
    int suggestedRank,
    double conditionNumber,
    double[] residuals,
    SingularModes modes) {
  @Internal
  public Solution {}
}
