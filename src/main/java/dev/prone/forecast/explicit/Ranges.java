package dev.prone.forecast.explicit;

import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Reach;

/**
 * The range of each output and then of each control, over the starts of the pairs learned and over
 * their ends.
 */
record Ranges(double[] startLow, double[] startHigh, double[] endLow, double[] endHigh) {
  static Ranges empty(int width) {
    double[] low = PathArrays.filled(width, Double.POSITIVE_INFINITY);
    double[] high = PathArrays.filled(width, Double.NEGATIVE_INFINITY);
    return new Ranges(low, high, low.clone(), high.clone());
  }

  void add(double[] start, double[] end) {
    for (int c = 0; c < startLow.length; c++) {
      startLow[c] = Math.min(startLow[c], start[c]);
      startHigh[c] = Math.max(startHigh[c], start[c]);
      endLow[c] = Math.min(endLow[c], end[c]);
      endHigh[c] = Math.max(endHigh[c], end[c]);
    }
  }

  /** Needs at least one pair. */
  Reach reach(int outputs) {
    double[] low = new double[startLow.length];
    double[] high = new double[low.length];
    double growth = 1;
    for (int c = 0; c < low.length; c++) {
      low[c] = Math.min(startLow[c], endLow[c]);
      high[c] = Math.max(startHigh[c], endHigh[c]);
      double widened = (high[c] - low[c]) / (startHigh[c] - startLow[c]);
      growth = c < outputs && Double.isFinite(widened) ? Math.max(growth, widened) : growth;
    }
    return new Reach(low, high, growth);
  }
}
