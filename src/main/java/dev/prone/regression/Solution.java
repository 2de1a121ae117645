package dev.prone.regression;

/**
 * A solved regression.
 *
 * @param k one row for each trial observable
 * @param rank the directions of √W·Ψ that were kept
 * @param conditionNumber of √W·Ψ with unit columns, over the directions kept; NaN at rank 0
 * @param residuals the weighted RMS training error of each test observable
 */
public record Solution(
    double[][] k,
    int rank,
    int suggestedRank,
    double conditionNumber,
    double[] residuals,
    SingularModes modes) {}
