package dev.prone.regression;

import dev.prone.support.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Rows of √W·Ψ and √W·Φ that wait to be folded, and the workspace for folding them. */
final class RowBuffer {
  private static final int SMALL_ROWS = 16;
  private static final int SMALL_WIDTH = 128;
  private static final ThreadLocal<Workspace> SHARED =
      ThreadLocal.withInitial(
          () ->
              new Workspace(
                  new Householder(SMALL_ROWS, new Shape(1, 0, false), Pass.FASTEST),
                  new double[ReflectionTriple.COLUMNS][SMALL_WIDTH]));

  private record Workspace(Householder kernel, double[][] scratch) {}

  /** Each row is Ψ and then Φ, so that a narrow Φ needs no loops of its own. */
  final double[][] values;

  /** Null for a small block, which is folded in the thread's own workspace. */
  private final @Nullable Householder kernel;

  private final Shape shape;
  private final double[] weights;
  private int count;

  RowBuffer(Shape shape) {
    this(shape, shape.blockRows());
  }

  private RowBuffer(Shape shape, int capacity) {
    this.shape = shape;
    weights = new double[capacity];
    if (isSmall(capacity, shape)) {
      int rows = Householder.padded(capacity);
      values = Arrays.copyOf(new double[rows][shape.blockWidth()], rows + ReflectionTriple.COLUMNS);
      kernel = null;
    } else {
      values = Householder.newBlock(capacity, shape);
      kernel = new Householder(capacity, shape, Pass.FASTEST);
    }
  }

  private static boolean isSmall(int rows, Shape shape) {
    return rows <= SMALL_ROWS && shape.blockWidth() <= SMALL_WIDTH;
  }

  /** Readies the block to be folded on this thread. */
  Householder kernel() {
    if (kernel != null) {
      return kernel;
    }
    Workspace shared = SHARED.get();
    for (int i = 0; i < ReflectionTriple.COLUMNS; i++) {
      Arrays.fill(shared.scratch[i], 0, shape.blockWidth(), 0);
      values[values.length - 1 - i] = shared.scratch[i];
    }
    return shared.kernel;
  }

  static long bytes(Shape shape) {
    int rows = shape.blockRows();
    return isSmall(rows, shape)
        ? Matrices.bytes(rows + 1L, shape.blockWidth())
        : Householder.bytes(rows, shape);
  }

  int count() {
    return count;
  }

  boolean isFull() {
    return count >= shape.blockRows();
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
      Matrices.scale(values[count - 1], Math.sqrt(weight));
    }
  }

  /** Adds a row that already bears the root of its weight. */
  void addWeighted(double[] trial, double[] test, double weight) {
    System.arraycopy(trial, 0, values[count], 0, trial.length);
    System.arraycopy(test, 0, values[count], trial.length, test.length);
    weights[count++] = weight;
  }

  /** Scales each row once for every row after it, and returns the scale of what came before. */
  double fade(double perRow) {
    double factor = perRow;
    for (int i = count - 2; i >= 0; i--) {
      Matrices.fade(values[i], 0, factor, Matrices.TINY);
      weights[i] *= factor * factor;
      factor *= perRow;
    }
    return factor;
  }

  void clear() {
    count = 0;
  }

  /** A copy with no room for more. */
  RowBuffer copy() {
    RowBuffer copy = new RowBuffer(shape, count);
    for (int i = 0; i < count; i++) {
      System.arraycopy(values[i], 0, copy.values[i], 0, values[i].length);
    }
    System.arraycopy(weights, 0, copy.weights, 0, count);
    copy.count = count;
    return copy;
  }

  State save() {
    return new State()
        .put("psi", columns(0, shape.trial()))
        .put("phi", columns(shape.trial(), shape.test()))
        .put("weights", Arrays.copyOf(weights, count));
  }

  private double[][] columns(int from, int width) {
    double[][] columns = new double[count][];
    Arrays.setAll(columns, i -> Arrays.copyOfRange(values[i], from, from + width));
    return columns;
  }

  /** Rows that were saved from a larger block are folded with the next one that is added. */
  static RowBuffer restore(Shape shape, State state) {
    double[][] trial = state.getRows("psi");
    double[][] test = state.getRows("phi");
    double[] saved = state.getDoubles("weights");
    RowBuffer rows = new RowBuffer(shape, Math.max(shape.blockRows(), saved.length + 1));
    for (int i = 0; i < saved.length; i++) {
      rows.addWeighted(trial[i], test[i], saved[i]);
    }
    return rows;
  }
}
