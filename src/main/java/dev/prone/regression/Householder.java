package dev.prone.regression;

import java.util.Arrays;

/**
 * Absorbs a block of rows [Ψ Φ] into [R C] by one reflection for each column of Ψ, as LAPACK's
 * {@code dtpqrt} does. {@link Panel} holds the tuned loops.
 */
final class Householder {
  /** The columns of Φ that take all reflections together, while they are in the cache. */
  private static final int TILE = 512;

  /** Only a Φ of several tiles needs the reflections again; otherwise one panel serves for all. */
  private final Panel[] panels;

  Householder(Shape shape) {
    panels = new Panel[shape.test() > TILE ? (shape.trial() - 1) / Panel.COLUMNS + 1 : 1];
    Arrays.setAll(panels, p -> new Panel());
  }

  /** A block for so many rows. The scratch rows at its end are then aligned like the others. */
  static double[][] newBlock(int rows, Shape shape) {
    return new double[padded(rows) + Panel.COLUMNS][shape.blockWidth()];
  }

  static long blockBytes(int rows, Shape shape) {
    return Matrices.bytes(padded(rows) + Panel.COLUMNS, shape.blockWidth());
  }

  private static int padded(int rows) {
    return (rows + Panel.ROWS - 1) / Panel.ROWS * Panel.ROWS;
  }

  /**
   * Folds the first rows of a block, whose Ψ begins in column {@code origin}. Spoils Ψ, and leaves
   * in place of Φ what Ψ does not explain.
   */
  void fold(double[][] r, double[][] c, double[][] block, int rows, int origin) {
    for (int i = rows; i < padded(rows); i++) {
      Arrays.fill(block[i], 0);
    }
    int phi = origin + r.length;
    int end = phi + c[0].length;
    int firstTileEnd = Math.min(phi + TILE, end);
    for (int k = 0; k < r.length; k += Panel.COLUMNS) {
      Panel panel = panels[k / Panel.COLUMNS % panels.length];
      panel.eliminate(r, k, block, rows, origin);
      panel.apply(r, c, block, Math.min(origin + k + Panel.COLUMNS, phi), firstTileEnd);
    }
    for (int from = firstTileEnd; from < end; from += TILE) {
      for (Panel panel : panels) {
        panel.apply(r, c, block, from, Math.min(from + TILE, end));
      }
    }
  }
}
