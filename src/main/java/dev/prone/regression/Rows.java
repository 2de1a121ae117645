package dev.prone.regression;

import dev.prone.support.State;
import java.util.Arrays;

/** Rows of √W·Ψ and √W·Φ that wait to be folded, and the workspace for folding them. */
final class Rows {
  final double[][] psi;
  final double[][] phi;
  final Householder kernel;
  private final Shape shape;
  private final double[] weights;
  private int count;

  Rows(Shape shape) {
    this(shape, shape.blockRows());
  }

  private Rows(Shape shape, int capacity) {
    this.shape = shape;
    psi = new double[capacity][shape.trial()];
    phi = new double[capacity][shape.test()];
    weights = new double[capacity];
    kernel = new Householder(capacity, shape);
  }

  static long bytes(Shape shape) {
    return shape.rowBytes(shape.blockRows() + 2);
  }

  int count() {
    return count;
  }

  boolean isFull() {
    return count == weights.length;
  }

  double weight() {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += weights[i];
    }
    return sum;
  }

  void add(double[] trial, double[] test, double weight) {
    addWeighted(trial, test, weight);
    if (weight != 1) {
      double root = Math.sqrt(weight);
      Matrices.scale(psi[count - 1], root);
      Matrices.scale(phi[count - 1], root);
    }
  }

  /** Adds a row that already bears the root of its weight. */
  void addWeighted(double[] trial, double[] test, double weight) {
    System.arraycopy(trial, 0, psi[count], 0, trial.length);
    System.arraycopy(test, 0, phi[count], 0, test.length);
    weights[count++] = weight;
  }

  /** Scales each row once for every row after it, and returns the scale of what came before. */
  double fade(double perRow) {
    double factor = perRow;
    for (int i = count - 2; i >= 0; i--) {
      Matrices.fade(psi[i], 0, factor, Matrices.TINY);
      Matrices.fade(phi[i], 0, factor, Matrices.TINY);
      weights[i] *= factor * factor;
      factor *= perRow;
    }
    return factor;
  }

  void clear() {
    count = 0;
  }

  /** A copy with no room for more. */
  Rows copy() {
    Rows copy = new Rows(shape, count);
    for (int i = 0; i < count; i++) {
      copy.addWeighted(psi[i], phi[i], weights[i]);
    }
    return copy;
  }

  State save() {
    return new State()
        .put("psi", Arrays.copyOf(psi, count))
        .put("phi", Arrays.copyOf(phi, count))
        .put("weights", Arrays.copyOf(weights, count));
  }

  void restore(State state) {
    double[][] trial = state.getRows("psi");
    double[][] test = state.getRows("phi");
    double[] saved = state.getDoubles("weights");
    for (int i = 0; i < saved.length; i++) {
      addWeighted(trial[i], test[i], saved[i]);
    }
  }
}
