package dev.prone.regression;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A = Q·T, where the rows of T come in order of importance and end at the numerical rank.
 *
 * <p>Pivots on rows as well as columns, which keeps rows of very different sizes accurate. EJML's
 * pivoted QR does not, and takes two to three times as long.
 */
final class PivotedQr {
  /** T on and above the diagonal, the reflections below it, both in the pivots' order. */
  private final double[][] a;

  private final int[] rowOrder;
  private final int[] columnOrder;
  private final double[] tau;
  private int rank;

  /** Overwrites the matrix. Stops when no column has more than {@code tolerance} left. */
  PivotedQr(double[][] matrix, double tolerance) {
    a = matrix;
    int width = Matrices.width(a);
    rowOrder = IntStream.range(0, a.length).toArray();
    columnOrder = IntStream.range(0, width).toArray();
    tau = new double[Math.min(a.length, width)];
    double[] squares = new double[width];
    double[] sums = new double[width];
    for (double[] row : a) {
      Matrices.addSquares(squares, row, 0, width);
    }
    while (rank < tau.length) {
      int column = Matrices.largest(squares);
      double norm = Math.sqrt(squares[column]);
      if (norm <= Math.max(tolerance, Matrices.TINY)) {
        break;
      }
      pivot(column);
      eliminate(norm, sums, squares);
      rank++;
    }
  }

  private void pivot(int column) {
    int largest = rank;
    for (int i = 0; i < a.length; i++) {
      double value = a[i][column];
      a[i][column] = a[i][rank];
      a[i][rank] = value;
      if (i > rank && Math.abs(value) > Math.abs(a[largest][rank])) {
        largest = i;
      }
    }
    double[] row = a[largest];
    a[largest] = a[rank];
    a[rank] = row;
    swap(rowOrder, rank, largest);
    swap(columnOrder, rank, column);
  }

  private static void swap(int[] order, int i, int j) {
    int first = order[i];
    order[i] = order[j];
    order[j] = first;
  }

  /** Sums the squares afresh: subtracting from them would lose the small ones that decide rank. */
  private void eliminate(double norm, double[] sums, double[] squares) {
    int k = rank;
    double alpha = a[k][k];
    double beta = -Math.copySign(norm, alpha);
    tau[k] = (beta - alpha) / beta;
    a[k][k] = beta;
    for (int i = k + 1; i < a.length; i++) {
      a[i][k] /= alpha - beta;
    }
    reflectTop(k, a, sums, k + 1, sums.length);
    Arrays.fill(squares, 0);
    for (int i = k + 1; i < a.length; i++) {
      updateAndSquare(a[i], a[i][k], sums, squares, k + 1);
    }
  }

  private static void updateAndSquare(
      double[] row, double v, double[] sums, double[] squares, int from) {
    for (int j = from; j < row.length; j++) {
      double value = row[j] + v * sums[j];
      row[j] = value;
      squares[j] += value * value;
    }
  }

  /** Reflects row k of b, and leaves in {@code sums} what the rows below take a multiple of. */
  private void reflectTop(int k, double[][] b, double[] sums, int from, int to) {
    System.arraycopy(b[k], from, sums, from, to - from);
    for (int i = k + 1; i < a.length; i++) {
      if (a[i][k] != 0) {
        Matrices.addScaled(sums, a[i][k], b[i], from, to);
      }
    }
    double factor = -tau[k];
    double[] top = b[k];
    for (int j = from; j < to; j++) {
      sums[j] *= factor;
      top[j] += sums[j];
    }
  }

  private void reflectAll(double[][] b, boolean backwards) {
    double[] sums = new double[Matrices.width(b)];
    for (int from = 0; from < sums.length; from += Matrices.TILE) {
      int to = Math.min(from + Matrices.TILE, sums.length);
      for (int step = 0; step < rank; step++) {
        int k = backwards ? rank - 1 - step : step;
        reflectTop(k, b, sums, from, to);
        for (int i = k + 1; i < a.length; i++) {
          Matrices.addScaled(b[i], a[i][k], sums, from, to);
        }
      }
    }
  }

  int rank() {
    return rank;
  }

  /** The column of A that was the k-th pivot. */
  int column(int k) {
    return columnOrder[k];
  }

  /** T, with its columns in the pivots' order, which makes it upper triangular. */
  double[][] triangle() {
    double[][] t = new double[rank][columnOrder.length];
    for (int i = 0; i < rank; i++) {
      System.arraycopy(a[i], i, t[i], i, columnOrder.length - i);
    }
    return t;
  }

  /** Puts columns that are in the pivots' order back in A's. */
  double[][] unpivot(double[][] rows) {
    double[][] restored = new double[rows.length][columnOrder.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columnOrder.length; j++) {
        restored[i][columnOrder[j]] = rows[i][j];
      }
    }
    return restored;
  }

  /** Qᵀ·b, with a row for each of T's. */
  double[][] project(double[][] b) {
    double[][] rotated = new double[a.length][];
    Arrays.setAll(rotated, i -> b[rowOrder[i]].clone());
    reflectAll(rotated, false);
    return Arrays.copyOf(rotated, rank);
  }

  /** Q·b, with zeros for the rows that b lacks. Uses up b. */
  double[][] expand(double[][] b) {
    double[][] padded = new double[a.length][];
    Arrays.setAll(padded, i -> i < b.length ? b[i] : new double[Matrices.width(b)]);
    reflectAll(padded, true);
    double[][] expanded = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      expanded[rowOrder[i]] = padded[i];
    }
    return expanded;
  }
}
