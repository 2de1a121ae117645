package dev.prone.forecast.monitor;

import dev.prone.support.FastMath;

/**
 * The three highest peaks of each of several statistics. They fade, and each knows when it came, so
 * that it can be taken back.
 *
 * <p>Values come in blocks. A block's highest is a peak only once the next block has stayed below
 * it, so that a slow rise cannot hide behind its own beginning.
 */
final class Peaks {
  static final int BLOCK = 32;

  /** What happened once counts for at most this many times what has happened again. */
  private static final double MAX_LEAD = 6;

  private static final int KEPT = 3;
  private static final int THIS_BLOCK = KEPT;
  private static final int LAST_BLOCK = KEPT + 1;
  private static final int CELLS = KEPT + 2;

  /** By statistic: its peaks, highest first, and then the highest of two blocks. */
  private final double[] heights;

  /** In the same places, in unsigned seconds since the epoch; 0 with no dates. */
  private final int[] times;

  Peaks(int statistics) {
    heights = new double[CELLS * statistics];
    times = new int[CELLS * statistics];
  }

  void add(int statistic, double height, double time) {
    int at = CELLS * statistic + THIS_BLOCK;
    if (height > heights[at]) {
      heights[at] = FastMath.single(height);
      times[at] = (int) (long) time;
    }
  }

  /**
   * Takes what has come in this block for nothing unusual, in so many of the first statistics, and
   * tells whether that has raised a peak.
   */
  boolean accept(int statistics) {
    boolean raised = false;
    for (int at = 0; at < CELLS * statistics; at += CELLS) {
      for (int rank = KEPT - 1;
          rank >= 0 && heights[at + rank] < heights[at + THIS_BLOCK];
          rank--) {
        copy(at + THIS_BLOCK, at + rank);
        raised = true;
      }
    }
    return raised;
  }

  void endBlock(double kept) {
    for (int at = 0; at < heights.length; at += CELLS) {
      for (int rank = 0; rank < KEPT; rank++) {
        double height = heights[at + rank];
        heights[at + rank] = height > Double.MIN_NORMAL ? FastMath.single(kept * height) : 0;
      }
      if (heights[at + LAST_BLOCK] > heights[at + THIS_BLOCK] || heights[at + KEPT - 1] == 0) {
        insert(at, at + LAST_BLOCK);
      }
      copy(at + THIS_BLOCK, at + LAST_BLOCK);
      heights[at + THIS_BLOCK] = 0;
    }
  }

  private void insert(int at, int from) {
    for (int rank = KEPT - 1; rank >= 0 && heights[from] > heights[at + rank]; rank--) {
      if (rank < KEPT - 1) {
        copy(at + rank, at + rank + 1);
      }
      copy(from, at + rank);
    }
  }

  private void copy(int from, int to) {
    heights[to] = heights[from];
    times[to] = times[from];
  }

  /**
   * The height that a statistic is known to reach: its second peak, or else the geometric mean of
   * that and the highest.
   */
  double precedent(int statistic, boolean withHighest) {
    int at = CELLS * statistic;
    if (heights[at + 2] == 0) {
      return heights[at] > 0 ? heights[at] : heights[at + LAST_BLOCK];
    }
    double lead = Math.min(MAX_LEAD, heights[at] / heights[at + 1]);
    return Math.min(heights[at + 1], MAX_LEAD * heights[at + 2])
        * (withHighest ? Math.sqrt(lead) : 1);
  }

  /** The height that it has reached on two occasions. */
  double second(int statistic) {
    return heights[CELLS * statistic + 1];
  }

  /** Takes back a statistic's peaks of that time. */
  void forget(int statistic, double from, double to) {
    int at = CELLS * statistic;
    for (int cell = at + CELLS - 1; cell >= at; cell--) {
      long time = Integer.toUnsignedLong(times[cell]);
      if (time >= from && time < to) {
        int last = cell < at + KEPT ? at + KEPT - 1 : cell;
        for (int lower = cell; lower < last; lower++) {
          copy(lower + 1, lower);
        }
        heights[last] = 0;
      }
    }
  }
}
