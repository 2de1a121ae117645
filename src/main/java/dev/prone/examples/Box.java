package dev.prone.examples;

import java.util.Arrays;
import java.util.stream.Stream;

/** A box in state space, from its lowest corner to its highest. */
record Box(double[] low, double[] high) {
  static Box rectangle(double left, double right, double bottom, double top) {
    return new Box(new double[] {left, bottom}, new double[] {right, top});
  }

  double length(int axis) {
    return high[axis] - low[axis];
  }

  /** The coordinate of the middle of one of so many equal cells along an axis. */
  double middle(int axis, int cell, int cells) {
    return low[axis] + (cell + 0.5) * length(axis) / cells;
  }

  /**
   * The share of the points in each cell of a grid, the first axis counting fastest. One more
   * entry, the last, has the share that is outside the box or not finite.
   */
  double[] histogram(Stream<double[]> points, int cells) {
    int outside = (int) StrictMath.pow(cells, low.length);
    double[] counts = new double[outside + 1];
    points.forEachOrdered(point -> counts[contains(point) ? cellOf(point, cells) : outside]++);
    double total = Arrays.stream(counts).sum();
    return Arrays.stream(counts).map(count -> count / total).toArray();
  }

  boolean contains(double[] point) {
    for (int axis = 0; axis < low.length; axis++) {
      if (!(point[axis] >= low[axis] && point[axis] <= high[axis])) {
        return false;
      }
    }
    return true;
  }

  private int cellOf(double[] point, int cells) {
    int index = 0;
    for (int axis = low.length - 1; axis >= 0; axis--) {
      int cell = (int) ((point[axis] - low[axis]) / length(axis) * cells);
      index = index * cells + Math.min(cell, cells - 1);
    }
    return index;
  }
}
