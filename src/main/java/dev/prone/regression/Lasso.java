package dev.prone.regression;

import java.util.Arrays;

/**
 * Minimises ½‖a·k − b‖² + Σ penaltyⱼ·|kⱼ| by an active-set method, which ends at the optimum itself
 * however ill-conditioned a is. Coordinate descent would crawl there.
 *
 * <p>Terms enter one at a time, and the active ones stay optimal throughout. The rows of [a b] are
 * rotated so that the active columns are always triangular.
 */
final class Lasso {
  /** A slope is rounding below this share of ‖b‖ and its penalty, as the columns have length 1. */
  private static final double ROUNDING = 1e-14;

  /** Only rounding could make terms enter and leave so often. */
  private static final int MAX_ENTRIES_PER_TERM = 50;

  private final double[][] rows;
  private final double[] penalties;
  private final double tolerance;

  /** The number of terms, and so the column of b. */
  private final int size;

  private final double[] k;
  private final double[] signs;
  private final int[] active;
  private int count;

  private Lasso(double[][] a, double[] b, double[] penalties) {
    this.penalties = penalties;
    size = penalties.length;
    rows = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      rows[i] = Arrays.copyOf(a[i], size + 1);
      rows[i][size] = b[i];
    }
    tolerance = ROUNDING * Matrices.norm(b);
    k = new double[size];
    signs = new double[size];
    active = new int[size];
  }

  static double[] solve(double[][] a, double[] b, double[] penalties) {
    Lasso lasso = new Lasso(a, b, penalties);
    int entries = 0;
    while (entries < MAX_ENTRIES_PER_TERM * penalties.length && lasso.enterSteepest()) {
      entries++;
    }
    return lasso.k;
  }

  /** Brings in the term that most breaks the optimality conditions, if any does. */
  private boolean enterSteepest() {
    double[] slopes = new double[size];
    Matrices.addCombination(slopes, residual(), rows, 0, size);
    int steepest = -1;
    double most = tolerance;
    for (int j = 0; j < size; j++) {
      double excess = Math.abs(slopes[j]) - (1 + ROUNDING) * penalties[j];
      if (signs[j] == 0 && excess > most) {
        steepest = j;
        most = excess;
      }
    }
    return steepest >= 0 && enter(steepest, Math.signum(slopes[steepest]), most);
  }

  /** Grows a term until its slope meets its penalty. Active terms that reach zero first leave. */
  private boolean enter(int term, double sign, double slopeExcess) {
    double excess = slopeExcess;
    while (true) {
      double[] giveWay = solveActive(column(term));
      Matrices.scale(giveWay, sign);
      double curvature = curvature(term);
      double step = curvature > 0 ? excess / curvature : Double.POSITIVE_INFINITY;
      int leaving = -1;
      for (int i = 0; i < count; i++) {
        if (giveWay[i] * signs[active[i]] > 0 && k[active[i]] / giveWay[i] < step) {
          step = k[active[i]] / giveWay[i];
          leaving = i;
        }
      }
      if (leaving < 0) {
        if (curvature > 0) {
          activate(term, sign);
        }
        return curvature > 0;
      }
      for (int i = 0; i < count; i++) {
        k[active[i]] -= step * giveWay[i];
      }
      excess -= step * curvature;
      deactivate(leaving);
    }
  }

  /** The square of the part of a column that the active ones do not span. */
  private double curvature(int term) {
    double[] column = column(term);
    return Matrices.dot(column, column, count);
  }

  /** Solves afresh, so that rounding does not add up over the steps. */
  private void activate(int term, double sign) {
    for (int i = count + 1; i < rows.length; i++) {
      rotate(count, i, term);
    }
    active[count++] = term;
    signs[term] = sign;
    double[] fitted = column(size);
    Matrices.addScaled(fitted, -1, residual(), 0, count);
    double[] solved = solveActive(fitted);
    for (int i = 0; i < count; i++) {
      k[active[i]] = solved[i] * signs[active[i]] > 0 ? solved[i] : 0;
    }
  }

  private void deactivate(int position) {
    k[active[position]] = 0;
    signs[active[position]] = 0;
    count--;
    for (int i = position; i < count; i++) {
      active[i] = active[i + 1];
      rotate(i, i + 1, active[i]);
    }
  }

  /** b − a·k, from the optimality conditions: the product would cancel where k is huge. */
  private double[] residual() {
    double[] residual = column(size);
    for (int i = 0; i < count; i++) {
      int term = active[i];
      double sum = signs[term] * penalties[term];
      for (int above = 0; above < i; above++) {
        sum -= rows[above][term] * residual[above];
      }
      residual[i] = sum / rows[i][term];
    }
    return residual;
  }

  /** The combination of the active columns that comes nearest to a column. */
  private double[] solveActive(double[] column) {
    double[] x = Arrays.copyOf(column, count);
    for (int i = count - 1; i >= 0; i--) {
      for (int later = i + 1; later < count; later++) {
        x[i] -= rows[i][active[later]] * x[later];
      }
      x[i] /= rows[i][active[i]];
    }
    return x;
  }

  private double[] column(int j) {
    return Matrices.column(rows, j);
  }

  /** The Givens rotation of two rows that clears a column of the lower one. */
  private void rotate(int upper, int lower, int column) {
    double[] x = rows[upper];
    double[] y = rows[lower];
    if (y[column] == 0) {
      return;
    }
    double length = StrictMath.hypot(x[column], y[column]);
    double cos = x[column] / length;
    double sin = y[column] / length;
    for (int j = 0; j < x.length; j++) {
      double rotated = cos * x[j] + sin * y[j];
      y[j] = cos * y[j] - sin * x[j];
      x[j] = rotated;
    }
    y[column] = 0;
  }
}
