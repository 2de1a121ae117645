package dev.prone.regression;

/** The length of each column of √W·Ψ. Dividing by it takes the units out of a regression. */
final class ColumnScale {
  /** A shorter column counts as zero: it is too near the floor at which values are dropped. */
  private static final double SHORTEST = 1e20 * Matrices.TINY;

  private final double[] norms;
  private final double[] inverses;

  ColumnScale(double[][] r) {
    norms = new double[r.length];
    inverses = new double[r.length];
    for (int i = 0; i < r.length; i++) {
      Matrices.addSquares(norms, r[i], i, r.length);
    }
    for (int j = 0; j < r.length; j++) {
      double norm = Math.sqrt(norms[j]);
      norms[j] = norm < SHORTEST ? 0 : norm;
      inverses[j] = norm < SHORTEST ? 0 : 1 / norm;
    }
  }

  int size() {
    return norms.length;
  }

  double norm(int column) {
    return norms[column];
  }

  /** A copy with each column divided by its length. */
  double[][] toUnitColumns(double[][] rows) {
    return timesColumns(rows, inverses);
  }

  /** Undoes {@link #toUnitColumns}. */
  double[][] fromUnitColumns(double[][] rows) {
    return timesColumns(rows, norms);
  }

  /** Overwrites coefficients on the unit columns with those on the observables. */
  double[][] toCoefficients(double[][] k) {
    return Matrices.scaleRows(k, inverses);
  }

  /** Undoes {@link #toCoefficients}. */
  double[][] fromCoefficients(double[][] k) {
    return Matrices.scaleRows(k, norms);
  }

  private static double[][] timesColumns(double[][] rows, double[] factors) {
    double[][] scaled = Matrices.copy(rows);
    for (double[] row : scaled) {
      for (int j = 0; j < row.length; j++) {
        row[j] *= factors[j];
      }
    }
    return scaled;
  }
}
