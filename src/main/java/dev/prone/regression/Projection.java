package dev.prone.regression;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A regression on the directions of √W·Ψ that are kept. With U an orthonormal basis of those, it is
 * T·K = H, where T = Uᵀ√W·Ψ has full row rank and H = Uᵀ√W·Φ(Y).
 */
final class Projection {
  /** What is left of a unit column, once others are taken out, is rounding if it is below this. */
  private static final double RANK_TOLERANCE = 1e-12;

  private final ColumnScale scale;
  private final double[][] t;
  private final double condition;
  private final UnaryOperator<double[][]> projector;
  private final UnaryOperator<double[][]> inverse;

  private Projection(
      ColumnScale scale,
      double[][] t,
      double condition,
      UnaryOperator<double[][]> projector,
      UnaryOperator<double[][]> inverse) {
    this.scale = scale;
    this.t = t;
    this.condition = condition;
    this.projector = projector;
    this.inverse = inverse;
  }

  /** Keeps every direction that is more than rounding, judged with unit columns. */
  static Projection numerical(Factor factor) {
    double[][] r = factor.r();
    ColumnScale scale = new ColumnScale(r);
    double[][] unit = scale.toUnitColumns(r);
    // Rounding adds up like a random walk, and passes the fixed tolerance after 10^7 pairs.
    double tolerance = Math.max(RANK_TOLERANCE, Math.ulp(1.0) * Math.sqrt((double) factor.pairs()));
    double condition = Condition.of(unit);
    if (condition * tolerance < 0.1) {
      return new Projection(scale, r, condition, Matrices::copy, b -> backSubstituted(r, b));
    }
    PivotedQr qr = new PivotedQr(unit, tolerance);
    double[][] kept = qr.unpivot(qr.triangle());
    PivotedQr rows = rowSpace(kept);
    return new Projection(
        scale,
        scale.fromUnitColumns(kept),
        Condition.of(rows.triangle()),
        qr::project,
        b -> scale.toCoefficients(shortest(rows, b)));
  }

  /** Keeps only some combinations of these directions, given as orthonormal rows. */
  Projection restrictedTo(double[][] basis) {
    double[][] kept = Matrices.times(basis, t);
    PivotedQr rows = rowSpace(kept);
    return new Projection(
        scale,
        kept,
        Condition.of(rowSpace(scale.toUnitColumns(kept)).triangle()),
        b -> Matrices.times(basis, project(b)),
        b -> shortest(rows, b));
  }

  int rank() {
    return t.length;
  }

  ColumnScale scale() {
    return scale;
  }

  /** Not to be changed. */
  double[][] t() {
    return t;
  }

  /** Of T with unit columns. */
  double condition() {
    return condition;
  }

  /** From rows like those of R or C, new rows like those of T or H. */
  double[][] project(double[][] b) {
    return projector.apply(b);
  }

  /** A new X with T·X = b. */
  double[][] solve(double[][] b) {
    return inverse.apply(b);
  }

  private static double[][] backSubstituted(double[][] r, double[][] b) {
    double[][] x = Matrices.copy(b);
    Matrices.backSubstitute(r, x);
    return x;
  }

  private static PivotedQr rowSpace(double[][] t) {
    return new PivotedQr(Matrices.transpose(t), 0);
  }

  /** The shortest X with T·X = b, from the QR decomposition of Tᵀ. */
  private static double[][] shortest(PivotedQr rows, double[][] b) {
    double[][] x = new double[rows.rank()][];
    Arrays.setAll(x, i -> b[rows.column(i)].clone());
    Matrices.forwardSubstitute(rows.triangle(), x);
    return rows.expand(x);
  }
}
