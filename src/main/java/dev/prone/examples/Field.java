package dev.prone.examples;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** Values on the cells of a rectangle, row by row from the bottom. */
record Field(Box box, int columns, double[] values) {
  static Field of(Box box, int columns, int rows, DoubleBinaryOperator function) {
    double[] values = new double[columns * rows];
    Arrays.setAll(
        values,
        i ->
            function.applyAsDouble(
                box.middle(0, i % columns, columns), box.middle(1, i / columns, rows)));
    return new Field(box, columns, values);
  }

  /** The share of the points in each of so many cells a side, times a scale. */
  static Field ofShares(Box box, int cells, Stream<double[]> points, double scale) {
    double[] inside = Arrays.copyOf(box.histogram(points, cells), cells * cells);
    return new Field(box, cells, MathArrays.scale(scale, inside));
  }

  int rows() {
    return values.length / columns;
  }
}
