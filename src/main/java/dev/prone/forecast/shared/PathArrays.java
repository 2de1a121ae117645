package dev.prone.forecast.shared;

import dev.prone.support.Internal;
import java.util.Arrays;

/** Values by channel, and then by step ahead. */
@Internal
public final class PathArrays {
  private PathArrays() {}

  /**
   * Zeros. HotSpot leaves compiled code for {@code new double[m][n]}, at several times the cost.
   */
  public static double[][] blank(int channels, int steps) {
    double[][] paths = new double[channels][];
    for (int c = 0; c < channels; c++) {
      paths[c] = new double[steps];
    }
    return paths;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** A row with no value. */
  public static double[] missing(int channels) {
    return filled(channels, Double.NaN);
  }

  /** Paths with no value. */
  public static double[][] missing(int channels, int steps) {
    double[][] paths = new double[channels][];
    Arrays.setAll(paths, c -> missing(steps));
    return paths;
  }
}
