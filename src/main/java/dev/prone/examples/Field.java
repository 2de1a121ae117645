package dev.prone.examples;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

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

  int rows() {
    return values.length / columns;
  }
}
