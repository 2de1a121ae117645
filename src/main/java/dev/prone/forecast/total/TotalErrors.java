package dev.prone.forecast.total;

import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.support.FadingMean;
import java.util.Arrays;

/**
 * Turns the widths of a forecast's steps into the interval of their sum or their peak. How far the
 * errors of neighbouring steps cancel is learned, for each band of distances to the period's end.
 * The width then follows its own misses (Gibbs and Candès 2021, adaptive conformal inference).
 */
final class TotalErrors {
  private static final double SPAN = 60;
  private static final double GAIN = 0.15;

  /** In mean deviations: a wild period counts as no further off. */
  private static final double WILDEST = 6;

  // The places of one cell's numbers. The deviation is less 1, so that a new cell is all zeros.
  private static final int SEEN = 0;
  private static final int MEAN = 1;
  private static final int WIDTH = 2;
  private static final int LOG_FACTOR = 3;
  private static final int NUMBERS = 4;

  private double[] cells = {};

  /** The bound on one side, -1 or 1, in units of the width that the steps gave. */
  double bound(int cell, int side) {
    int at = place(cell);
    double young = 1 + 2 / (cells[at + SEEN] + 4);
    double half = (1 + cells[at + WIDTH]) * young * StrictMath.exp(cells[at + LOG_FACTOR]);
    return side * Math.max(0, side * cells[at + MEAN] + half);
  }

  /** Takes an error, in those units. */
  void add(int cell, double error, double coverage) {
    boolean missed = error < bound(cell, -1) || error > bound(cell, 1);
    int at = place(cell);
    // The half width of logistic errors whose mean size is 1.
    double perDeviation = QuantilePaths.Level.logit((1 + coverage) / 2) / StrictMath.log(4);
    double width = 1 + cells[at + WIDTH];
    double limit = WILDEST * width / perDeviation;
    double off = Math.max(-limit, Math.min(limit, error - cells[at + MEAN]));
    double rate = FadingMean.rate(SPAN, ++cells[at + SEEN] + 1);
    cells[at + MEAN] += rate * off / 2;
    cells[at + WIDTH] += rate * (Math.max(1e-3, perDeviation * Math.abs(off)) - width);
    double factor = cells[at + LOG_FACTOR] + GAIN * ((missed ? 1 : 0) - (1 - coverage));
    cells[at + LOG_FACTOR] = Math.max(-1, Math.min(2, factor));
  }

  private int place(int cell) {
    cells = NUMBERS * cell < cells.length ? cells : Arrays.copyOf(cells, NUMBERS * (cell + 1));
    return NUMBERS * cell;
  }
}
