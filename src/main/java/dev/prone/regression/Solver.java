package dev.prone.regression;

import java.util.Arrays;
import java.util.List;

/** Solves Ψ(X)K ≈ Φ(Y) from its moments. No result shares an array with the factor. */
public final class Solver {
  private Solver() {}

  /**
   * K, its errors and the singular modes. Where the data leave K open, it is the shortest one: with
   * unit columns at the numerical rank, and as the paper has it, unscaled, at any other.
   */
  public static Solution solve(Factor factor, Regularisation regularisation) {
    Projection all = Projection.numerical(factor);
    RankChoice choice =
        regularisation.rank() == Regularisation.NUMERICAL_RANK
            ? null
            : RankChoice.truncating(all, factor, regularisation.rank());
    Projection kept = choice == null ? all : choice.kept();
    double[][] h = kept.project(factor.c());
    double[][] k = coefficients(factor, kept, h, regularisation);
    Svd spectrum = Svd.consuming(h);
    return new Solution(
        k,
        kept.rank(),
        choice == null ? RankChoice.suggested(all, spectrum, factor) : choice.suggested(),
        kept.condition(),
        residuals(factor, k),
        Modes.of(spectrum, kept, factor.weight()));
  }

  /** K alone, for a positive ridge: the cheap path for frequent refreshes. */
  public static double[][] ridge(Factor factor, double ridge) {
    Regularisation regularisation = new Regularisation(Regularisation.NUMERICAL_RANK, ridge, null);
    if (ridge == 0) {
      return solve(factor, regularisation).k();
    }
    int testSize = factor.residualSquares().length;
    return Ridge.solve(factor.r(), factor.c(), testSize, new ColumnScale(factor.r()), ridge);
  }

  /** The modes of Π_Ψ𝒦Π_Φ, given also the moments whose trial rows are Φ(X). */
  public static SingularModes whitened(Factor factor, Regularisation regularisation, Factor test) {
    throw new UnsupportedOperationException();
  }

  /** For Ψ = Φ and moments that keep the residual Gram matrix; largest modulus first. */
  public static List<Eigenmode> eigenmodes(Factor factor, Regularisation regularisation) {
    throw new UnsupportedOperationException();
  }

  private static double[][] coefficients(
      Factor factor, Projection kept, double[][] h, Regularisation regularisation) {
    int testSize = factor.residualSquares().length;
    if (kept.rank() == 0) {
      return new double[factor.r().length][testSize];
    }
    if (regularisation.sparse() != null) {
      throw new UnsupportedOperationException();
    }
    double ridge = regularisation.ridge();
    return ridge > 0 ? Ridge.solve(kept.t(), h, testSize, kept.scale(), ridge) : kept.solve(h);
  }

  /** ‖√W(ΨK − Φ)‖² is ‖RK − C‖² and what the reflections left, whatever K is. */
  private static double[] residuals(Factor factor, double[][] k) {
    double[] squares = factor.residualSquares().clone();
    double[] error = new double[squares.length];
    for (int from = 0; from < error.length; from += Matrices.TILE) {
      int to = Math.min(from + Matrices.TILE, error.length);
      for (int i = 0; i < k.length; i++) {
        Arrays.fill(error, from, to, 0);
        Matrices.addCombination(error, factor.r()[i], k, from, to);
        Matrices.addScaled(error, -1, factor.c()[i], from, to);
        Matrices.addSquares(squares, error, from, to);
      }
    }
    double root = Math.sqrt(factor.weight());
    Arrays.setAll(squares, j -> root > 0 ? Math.sqrt(squares[j]) / root : 0);
    return squares;
  }
}
