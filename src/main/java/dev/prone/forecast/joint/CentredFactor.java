package dev.prone.forecast.joint;

import dev.prone.regression.Factor;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Solution;
import dev.prone.regression.Solver;
import java.util.Arrays;

/**
 * A joint member's regression about the means of its observables. With the constant first in Ψ,
 * that is the factor without its first row and column; and leading observables alone are a leading
 * block. So neither takes a second pass over the data.
 */
final class CentredFactor {
  /** An observable that varies by less than this share of its size is constant. */
  private static final double ROUNDING = 1e-11;

  private final Factor factor;
  private final double[] means;
  private final double[] meanChanges;

  /** Over the first {@code size} observables, of which the first is the constant. */
  CentredFactor(Factor whole, int size) {
    double[][] r = new double[size - 1][];
    Arrays.setAll(r, i -> Arrays.copyOfRange(whole.r()[i + 1], 1, size));
    double[][] c = Arrays.copyOfRange(whole.c(), 1, size);
    factor = new Factor(r, c, residualSquares(whole, size), null, whole.weight(), whole.pairs());
    double root = whole.r()[0][0];
    means = new double[size - 1];
    meanChanges = new double[whole.residualSquares().length];
    Arrays.setAll(means, j -> root == 0 ? 0 : whole.r()[0][j + 1] / root);
    Arrays.setAll(meanChanges, j -> root == 0 ? 0 : whole.c()[0][j] / root);
    for (int j = 0; j < means.length; j++) {
      if (deviation(j) <= ROUNDING * Math.abs(means[j])) {
        for (double[] row : r) {
          row[j] = 0;
        }
      }
    }
  }

  /** What the first {@code size} observables leave of each column of Φ. */
  static double[] residualSquares(Factor whole, int size) {
    double[] squares = whole.residualSquares().clone();
    for (int i = size; i < whole.c().length; i++) {
      for (int j = 0; j < squares.length; j++) {
        squares[j] += whole.c()[i][j] * whole.c()[i][j];
      }
    }
    return squares;
  }

  Factor factor() {
    return factor;
  }

  /** Observables count from 0 after the constant. */
  double mean(int observable) {
    return means[observable];
  }

  double deviation(int observable) {
    double squares = 0;
    for (int i = 0; i <= observable; i++) {
      squares += factor.r()[i][observable] * factor.r()[i][observable];
    }
    return squares == 0 ? 0 : Math.sqrt(squares / factor.weight());
  }

  /** K with the constant's row in front, which makes it right on average. */
  double[][] withConstant(double[][] slopes) {
    double[][] k = new double[slopes.length + 1][];
    k[0] = meanChanges.clone();
    for (int i = 0; i < slopes.length; i++) {
      k[i + 1] = slopes[i];
      for (int j = 0; j < meanChanges.length; j++) {
        k[0][j] -= means[i] * slopes[i][j];
      }
    }
    return k;
  }

  /** The RMS error that these slopes leave in each column of Φ. */
  double[] residuals(double[][] slopes) {
    double[] squares = factor.residualSquares().clone();
    for (int i = 0; i < slopes.length; i++) {
      for (int j = 0; j < squares.length; j++) {
        double error = -factor.c()[i][j];
        for (int m = i; m < slopes.length; m++) {
          error += factor.r()[i][m] * slopes[m][j];
        }
        squares[j] += error * error;
      }
    }
    Arrays.setAll(squares, j -> squares[j] == 0 ? 0 : Math.sqrt(squares[j] / factor.weight()));
    return squares;
  }

  /**
   * Solves for the next outputs themselves, not their changes, with every observable and output
   * scaled to unit variance.
   *
   * @param firstOutput the observable that is the first output's present value; the others follow
   */
  Solution standardised(int firstOutput, Regularisation regularisation) {
    double[] inverses = inverseDeviations();
    double[][] r = new double[means.length][means.length];
    double[][] c = new double[means.length][meanChanges.length];
    double[] squares = factor.residualSquares().clone();
    for (int i = 0; i < r.length; i++) {
      for (int j = i; j < r.length; j++) {
        r[i][j] = factor.r()[i][j] * inverses[j];
      }
      for (int j = 0; j < squares.length; j++) {
        c[i][j] = factor.c()[i][j] * inverses[firstOutput + j] + r[i][firstOutput + j];
      }
    }
    Arrays.setAll(squares, j -> squares[j] * inverses[firstOutput + j] * inverses[firstOutput + j]);
    return Solver.solve(
        new Factor(r, c, squares, null, factor.weight(), factor.pairs()), regularisation);
  }

  /** Turns the K of {@link #standardised} into slopes of the changes. */
  double[][] slopes(double[][] standardised, int firstOutput) {
    double[] inverses = inverseDeviations();
    double[][] slopes = new double[means.length][meanChanges.length];
    for (int j = 0; j < meanChanges.length; j++) {
      double deviation = deviation(firstOutput + j);
      for (int i = 0; i < means.length; i++) {
        slopes[i][j] = standardised[i][j] * inverses[i] * deviation;
      }
      slopes[firstOutput + j][j] -= deviation > 0 ? 1 : 0;
    }
    return slopes;
  }

  private double[] inverseDeviations() {
    double[] inverses = new double[means.length];
    Arrays.setAll(inverses, j -> deviation(j) > 0 ? 1 / deviation(j) : 0);
    return inverses;
  }
}
