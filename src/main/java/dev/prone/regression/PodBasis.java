package dev.prone.regression;

import dev.prone.support.Vectors;
import java.util.Arrays;

/**
 * Orthonormal directions that span the snapshots so far. Each snapshot adds what is new in it, and
 * a rotation drops the weakest directions, as in Brand's incremental singular value decomposition.
 */
final class PodBasis {
  /** What is left of a snapshot is rounding if it is below this share of the whole. */
  private static final double ROUNDING = 1e-13;

  private final int width;
  private double[][] directions;

  PodBasis(int width, double[][] directions) {
    this.width = width;
    this.directions = directions;
  }

  int width() {
    return width;
  }

  int size() {
    return directions.length;
  }

  /** Not to be changed. */
  double[][] directions() {
    return directions;
  }

  /** Extends the basis until it holds the snapshot, and returns that many coordinates of it. */
  double[] absorb(double[] snapshot, int slots) {
    double[] coordinates = new double[slots];
    double[] rest = snapshot.clone();
    // One pass of Gram-Schmidt leaves rounding as large as a small remainder; two do not.
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < directions.length; i++) {
        double along = Vectors.dot(directions[i], rest);
        Matrices.addScaled(rest, -along, directions[i], 0, width);
        coordinates[i] += along;
      }
    }
    double length = Math.sqrt(Vectors.dot(rest, rest));
    if (length > ROUNDING * Matrices.norm(coordinates) && length > Matrices.TINY) {
      Matrices.scale(rest, 1 / length);
      coordinates[directions.length] = length;
      directions = Arrays.copyOf(directions, directions.length + 1);
      directions[directions.length - 1] = rest;
    }
    return coordinates;
  }

  /** Keeps only these orthonormal combinations. In place, as a basis can take gigabytes. */
  void rotate(double[][] combinations) {
    Matrices.timesInPlace(combinations, directions);
    directions = Arrays.copyOf(directions, combinations.length);
  }

  /** The field of each row of coordinates, on its first so many values. */
  double[][] fields(double[][] coordinates, int length) {
    return Matrices.times(coordinates, directions, length);
  }

  /** Adds the squares of those fields, value by value, without holding them all. */
  void addSquares(double[] sums, double[][] coordinates) {
    double[] field = new double[sums.length];
    for (int from = 0; from < sums.length; from += Matrices.TILE) {
      int to = Math.min(from + Matrices.TILE, sums.length);
      for (double[] row : coordinates) {
        Arrays.fill(field, from, to, 0);
        Matrices.addCombination(field, row, directions, from, to);
        Matrices.addSquares(sums, field, from, to);
      }
    }
  }
}
