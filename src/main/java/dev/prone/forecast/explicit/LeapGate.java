package dev.prone.forecast.explicit;

/**
 * Keeps a field's wild values, such as a frame of -9999, out of its regression, where one would
 * spoil forecasts for thousands of steps. A leap that lasts is believed.
 */
final class LeapGate {
  /** A leap is this many times the largest recent move of any value. */
  private static final double LEAP = 30;

  private static final double FADING = 0.995;
  private static final int FIRST_MOVES = 10;
  private static final int MAX_IN_A_ROW = 2;

  private double largestMove;
  private long moves;
  private int doubted;

  /** The values, with NaN for those that are not believed. Changes nothing. */
  double[] believed(double[] values, double[] before) {
    double[] believed = values;
    for (int c = 0; c < values.length && moves >= FIRST_MOVES && doubted < MAX_IN_A_ROW; c++) {
      if (Math.abs(values[c] - before[c]) > LEAP * largestMove) {
        believed = believed == values ? values.clone() : believed;
        believed[c] = Double.NaN;
      }
    }
    return believed;
  }

  /** Takes note of a snapshot that was learned, and of whether any of it was not believed. */
  void pass(double[] believed, double[] before, boolean doubt) {
    largestMove *= FADING;
    for (int c = 0; c < believed.length; c++) {
      double move = Math.abs(believed[c] - before[c]);
      largestMove = move > largestMove ? move : largestMove;
    }
    moves++;
    doubted = doubt ? doubted + 1 : 0;
  }
}
