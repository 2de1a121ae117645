package dev.prone.forecast;

/** Values by channel, and then by step ahead. */
final class Paths {
  private Paths() {}

  /**
   * Zeros. HotSpot leaves compiled code for {@code new double[m][n]}, at several times the cost.
   */
  static double[][] blank(int channels, int steps) {
    double[][] paths = new double[channels][];
    for (int c = 0; c < channels; c++) {
      paths[c] = new double[steps];
    }
    return paths;
  }
}
