package dev.prone.examples;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** How far predictions lie from the truth. */
final class Scores {
  private Scores() {}

  /**
   * The paper's "NRMSE", which has no root: the squared errors over the squared truth, so that
   * predicting zero scores 1. Infinite for a prediction that is not finite.
   */
  static double relativeSquaredError(double[][] truth, double[][] predicted) {
    double error = 0;
    double size = 0;
    for (int k = 0; k < truth.length; k++) {
      for (int i = 0; i < truth[k].length; i++) {
        error += (truth[k][i] - predicted[k][i]) * (truth[k][i] - predicted[k][i]);
        size += truth[k][i] * truth[k][i];
      }
    }
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error / size;
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** The first index of the value that is nearest to the median. */
  static int typical(double[] values) {
    double median = median(values);
    return IntStream.range(0, values.length)
        .boxed()
        .min(Comparator.comparingDouble(i -> Math.abs(values[i] - median)))
        .orElseThrow();
  }

  static double largestDeviation(double[] values, double from) {
    return Arrays.stream(values).map(value -> Math.abs(value - from)).max().orElseThrow();
  }
}
