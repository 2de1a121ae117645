package dev.prone.forecast.order;

import java.util.ArrayList;
import java.util.List;

/**
 * One channel's rows of the regression, with centred columns.
 *
 * @param past Ψ: for each origin, the means of blocks of steps before it, nearest first
 * @param future Φ: the same for the steps after it, and then once more from one step later
 * @param origins how many origins had values enough, of which the rows are a sample
 */
record LagRows(ScaledSeries series, List<double[]> past, List<double[]> future, double origins) {
  private static final int MAX_BLOCKS = 16;
  private static final int MIN_ROWS = 16;

  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /**
   * Cuts so many steps into blocks. Near ones are single steps, which show quick cycles, and far
   * ones are long, which show slow cycles. A sine spans two directions of any such means.
   */
  static int[] edges(int reach) {
    int blocks = Math.min(reach, MAX_BLOCKS);
    int[] edges = new int[blocks + 1];
    for (int b = 1; b <= blocks; b++) {
      double part = (double) b / blocks;
      edges[b] = b + (int) ((reach - blocks) * part * part * part * part);
    }
    return edges;
  }

  /** Up to so many rows, or none if the channel has too few values. */
  static LagRows sample(ScaledSeries series, int[] edges, int wanted) {
    int blocks = edges.length - 1;
    int reach = edges[blocks];
    int origins = series.length() - 2 * reach;
    int count = Math.min(origins, wanted);
    List<double[]> past = new ArrayList<>(count);
    List<double[]> future = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      // Evenly spaced origins would meet some cycle at the same phase each time.
      double turns = GOLDEN_RATIO * ((double) i * i + series.channel());
      int from = i * origins / count;
      int origin =
          reach + from + (int) ((turns - (long) turns) * ((i + 1) * origins / count - from));
      double[] before = new double[blocks];
      double[] after = new double[2 * blocks];
      if (series.blockMeans(origin, -1, edges, before, 0)
          && series.blockMeans(origin, 1, edges, after, 0)
          && series.blockMeans(origin + 1, 1, edges, after, blocks)) {
        past.add(before);
        future.add(after);
      }
    }
    if (past.size() < MIN_ROWS) {
      return new LagRows(series, List.of(), List.of(), 0);
    }
    centre(past);
    centre(future);
    return new LagRows(series, past, future, (double) origins * past.size() / count);
  }

  private static void centre(List<double[]> rows) {
    double[] sums = new double[rows.get(0).length];
    for (double[] row : rows) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] += row[j];
      }
    }
    double share = 1.0 / rows.size();
    for (double[] row : rows) {
      for (int j = 0; j < sums.length; j++) {
        row[j] -= share * sums[j];
      }
    }
  }

  int size() {
    return past.size();
  }
}
