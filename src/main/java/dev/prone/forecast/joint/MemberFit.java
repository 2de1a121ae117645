package dev.prone.forecast.joint;

import dev.prone.forecast.Settings;
import dev.prone.regression.Factor;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.regression.Solver;
import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/**
 * The regression inside one joint member. Its Φ is a change from the last value, so a member that
 * knows nothing repeats that value.
 */
final class MemberFit {
  private static final int SOLVE_EVERY = 64;

  /** A young fit is solved whenever its rows have grown by this part. */
  private static final int YOUNG_GROWTH = 8;

  /** Rows with filled-in values are left out while at least this share of rows has none. */
  private static final double ENOUGH_CLEAN = 0.3;

  private static final double LEAST_RIDGE = 1e-18;

  private final int trial;
  private final int test;
  private final Memory usual;
  private Memory memory;
  private int solveEvery = SOLVE_EVERY;
  private @Nullable Moments moments;

  /** K transposed, over as many leading observables as are in use; empty before the first solve. */
  private double[][] coefficients = {};

  private long solvedAt;
  private double cleanShare = 1;

  MemberFit(int trial, int test, Memory usual, Settings settings) {
    this.trial = trial;
    this.test = test;
    this.usual = usual;
    this.memory = usual;
    adjust(settings);
  }

  void adjust(Settings settings) {
    memory = settings.memory().orElse(usual);
    solveEvery = settings.refreshEvery().orElse(SOLVE_EVERY);
    if (moments != null) {
      moments.remember(memory);
    }
  }

  /** Whether to learn a row, given whether all of its Ψ was observed. */
  boolean wants(boolean clean) {
    cleanShare += ((clean ? 1 : 0) - cleanShare) / 32;
    return clean || cleanShare < ENOUGH_CLEAN;
  }

  /**
   * Adds a row. A NaN in {@code phi} is overwritten by its fitted value, and so teaches nothing.
   */
  void add(double[] psi, double[] phi, double weight) {
    for (int j = 0; j < test; j++) {
      if (Double.isNaN(phi[j])) {
        phi[j] = Math.max(-1e30, Math.min(1e30, predict(psi, j)));
      }
    }
    if (moments == null) {
      moments = new Moments(trial, test, memory);
    }
    moments.add(psi, phi, weight);
  }

  long pairs() {
    return moments == null ? 0 : moments.pairs();
  }

  /** How many rows still count. */
  double rows() {
    if (memory instanceof Memory.HalfLife halfLife) {
      return Math.min((double) pairs(), Math.max(1, 2 * halfLife.pairs()));
    }
    return memory instanceof Memory.Window window ? Math.min(pairs(), window.pairs()) : pairs();
  }

  boolean isDue() {
    double young = Math.max(1, Math.min((double) solvedAt, rows()) / YOUNG_GROWTH);
    return pairs() - solvedAt >= Math.min(young, solveEvery);
  }

  /** Changes nothing. */
  Factor factor() {
    return (moments == null ? new Moments(trial, test, memory) : moments).factor();
  }

  Factor settledFactor() {
    if (moments != null) {
      moments.settle();
    }
    return factor();
  }

  /** K under a ridge that is strong for few or noisy rows, and vanishes where the fit is exact. */
  double[][] shrunk(Factor factor) {
    int size = factor.r().length;
    double unexplained = 1;
    if (pairs() > size + 2) {
      double spare = Math.max(rows() - size, rows() / 16);
      unexplained = Math.min(1, unexplained(factor) * rows() / spare);
    }
    double ridge = unexplained * size / Math.max(1, rows());
    return Solver.ridge(factor, Math.max(LEAST_RIDGE, ridge));
  }

  /** The share of Φ that least squares leaves, as a geometric mean over the columns that move. */
  private static double unexplained(Factor factor) {
    double logs = 0;
    int moving = 0;
    for (int j = 0; j < factor.residualSquares().length; j++) {
      double total = factor.residualSquares()[j];
      for (double[] row : factor.c()) {
        total += row[j] * row[j];
      }
      if (total > 0) {
        logs += StrictMath.log(Math.max(LEAST_RIDGE, factor.residualSquares()[j] / total));
        moving++;
      }
    }
    return moving == 0 ? 1 : StrictMath.exp(logs / moving);
  }

  /** Predicts with this K from now on. It may cover only the leading observables. */
  void use(double[][] k) {
    coefficients = new double[test][k.length];
    for (int i = 0; i < k.length; i++) {
      for (int j = 0; j < test; j++) {
        coefficients[j][i] = k[i][j];
      }
    }
    solvedAt = pairs();
  }

  boolean isSolved() {
    return coefficients.length > 0;
  }

  /** Every column, once it is solved: four at a time, so that no sum waits for another. */
  void predictAll(double[] psi, double[] into) {
    int last = coefficients.length - 1;
    for (int j = 0; j <= last; j += 4) {
      double[] first = coefficients[j];
      double[] second = coefficients[Math.min(j + 1, last)];
      double[] third = coefficients[Math.min(j + 2, last)];
      double[] fourth = coefficients[Math.min(j + 3, last)];
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int i = 0; i < first.length; i++) {
        double value = psi[i];
        a += first[i] * value;
        b += second[i] * value;
        c += third[i] * value;
        d += fourth[i] * value;
      }
      into[Math.min(j + 3, last)] = d;
      into[Math.min(j + 2, last)] = c;
      into[Math.min(j + 1, last)] = b;
      into[j] = a;
    }
  }

  private double predict(double[] psi, int column) {
    if (!isSolved()) {
      return 0;
    }
    double[] k = coefficients[column];
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < k.length; i += 2) {
      even += k[i] * psi[i];
      odd += k[i + 1] * psi[i + 1];
    }
    return i < k.length ? even + odd + k[i] * psi[i] : even + odd;
  }

  void clear() {
    moments = null;
    coefficients = new double[0][];
    solvedAt = 0;
  }

  State save() {
    State state =
        new State()
            .put("coefficients", coefficients)
            .put("solvedAt", solvedAt)
            .put("cleanShare", cleanShare);
    return moments == null ? state : state.put("moments", moments.save());
  }

  static MemberFit restore(int trial, int test, Memory usual, Settings settings, State state) {
    MemberFit fit = new MemberFit(trial, test, usual, settings);
    fit.coefficients = state.getRows("coefficients");
    fit.solvedAt = state.getLong("solvedAt");
    fit.cleanShare = state.getDouble("cleanShare");
    fit.moments = state.has("moments") ? Moments.restore(state.getChild("moments")) : null;
    return fit;
  }
}
