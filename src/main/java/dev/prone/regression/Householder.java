package dev.prone.regression;

import java.util.Arrays;

/**
 * Absorbs a block of rows [Ψ Φ] into [R C] by one reflection for each column of Ψ, as LAPACK's
 * {@code dtpqrt} does. A {@link ReflectionTriple} makes three reflections, and a {@link Pass}
 * applies them.
 */
final class Householder {
  /** The columns of Φ that take all reflections together, while they are in the cache. */
  private static final int TILE = 512;

  /** Only a Φ of several tiles needs the reflections again; otherwise two panels take turns. */
  private final ReflectionTriple[] panels;

  private final Pass pass;

  Householder(int rows, Shape shape, Pass pass) {
    this.pass = pass;
    panels = new ReflectionTriple[panelCount(shape)];
    Arrays.setAll(panels, p -> new ReflectionTriple(padded(rows)));
  }

  private static int panelCount(Shape shape) {
    return shape.test() > TILE
        ? Math.max(2, (shape.trial() - 1) / ReflectionTriple.COLUMNS + 1)
        : 2;
  }

  /** A block for so many rows. The scratch rows at its end are then aligned like the others. */
  static double[][] newBlock(int rows, Shape shape) {
    return new double[padded(rows) + ReflectionTriple.COLUMNS][shape.blockWidth()];
  }

  /** Of a block and the panels that fold it. */
  static long bytes(int rows, Shape shape) {
    return Matrices.bytes(padded(rows) + ReflectionTriple.COLUMNS, shape.blockWidth())
        + Matrices.bytes((long) panelCount(shape) * ReflectionTriple.COLUMNS, padded(rows));
  }

  static int padded(int rows) {
    return (rows + PlainPass.ROWS - 1) / PlainPass.ROWS * PlainPass.ROWS;
  }

  /**
   * Folds the first rows of a block, whose Ψ begins in column {@code origin}. Spoils Ψ and what
   * lies before it, and leaves in place of Φ what Ψ does not explain.
   */
  void fold(double[][] r, double[][] c, double[][] block, int rows, int origin) {
    for (int i = rows; i < padded(rows); i++) {
      Arrays.fill(block[i], 0);
    }
    int phi = origin + r.length;
    int end = phi + c[0].length;
    int firstTileEnd = Math.min(Shape.inStrips(phi + TILE), end);
    foldFirstTile(r, c, block, rows, origin, firstTileEnd);
    for (int from = firstTileEnd; from < end; from += TILE) {
      int to = Math.min(from + TILE, end);
      for (int k = 0; k < r.length; k += ReflectionTriple.COLUMNS) {
        ReflectionTriple panel = panel(k);
        PlainPass.multiply(block, panel, from, to);
        panel.reflect(r, c, block, from, to);
        PlainPass.addMultiples(block, panel, from, to);
      }
    }
  }

  /** Each panel is made one pass early, so that a pass serves two. */
  private void foldFirstTile(
      double[][] r, double[][] c, double[][] block, int rows, int origin, int to) {
    ReflectionTriple panel = panel(0);
    panel.eliminate(r, 0, block, rows, origin, null);
    PlainPass.multiply(block, panel, panel.end(), to);
    panel.reflect(r, c, block, panel.end(), to);
    for (int k = ReflectionTriple.COLUMNS; k < r.length; k += ReflectionTriple.COLUMNS) {
      ReflectionTriple done = panel;
      panel = panel(k);
      panel.eliminate(r, k, block, rows, origin, done);
      pass.run(block, done, panel, panel.end(), to);
      panel.reflect(r, c, block, panel.end(), to);
    }
    PlainPass.addMultiples(block, panel, panel.end(), to);
  }

  private ReflectionTriple panel(int k) {
    return panels[k / ReflectionTriple.COLUMNS % panels.length];
  }
}
