package dev.prone.regression;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.List;

/** Solves Ψ(X)K ≈ Φ(Y) from its moments. No result shares an array with the factor. */
public final class Solver {
  private Solver() {}

  /**
   * K, its errors and the singular modes. Where the data leave K open, it is the shortest one: with
   * unit columns at the numerical rank, and unscaled, as in the paper, at a rank that was asked
   * for.
   */
  public static Solution solve(Factor factor, Regularisation regularisation) {
    RankChoice choice = RankChoice.of(factor, regularisation.rank());
    Projection kept = choice.kept();
    double[][] h = kept.project(factor.c());
    double[][] k = coefficients(factor, kept, h, regularisation);
    Svd spectrum = Svd.consuming(h);
    return new Solution(
        k,
        kept.rank(),
        choice.suggested(spectrum, factor),
        kept.condition(),
        residuals(factor, k),
        Modes.of(spectrum, kept, factor.weight()));
  }

  /** K alone, for a positive ridge: the cheap path for frequent refreshes. */
  @Internal
  public static double[][] ridge(Factor factor, double ridge) {
    Regularisation regularisation = new Regularisation(Regularisation.NUMERICAL_RANK, ridge, null);
    if (ridge == 0) {
      return solve(factor, regularisation).k();
    }
    return Ridge.solve(factor.r(), factor.c(), new ColumnScale(factor.r()), ridge);
  }

  /**
   * The modes of Π_Ψ𝒦Π_Φ, given also the moments whose trial rows are Φ(X). The right modes too
   * then have a mean square of 1, and the values do not depend on the basis of either dictionary.
   * Of the regularisation, only the rank counts.
   */
  @Internal
  public static SingularModes whitened(Factor factor, Regularisation regularisation, Factor test) {
    if (test.r().length != factor.residualSquares().length) {
      throw new BadInputException(
          "The moments of Φ(X) have "
              + test.r().length
              + " trial observables: give those of all "
              + factor.residualSquares().length
              + " test observables");
    }
    return Modes.whitened(factor, RankChoice.of(factor, regularisation.rank()).kept(), test);
  }

  /**
   * For Ψ = Φ and moments that keep the residual Gram matrix; largest modulus first, and of a
   * conjugate pair the positive frequency. There is one for each direction kept, or for a sparse K
   * one for each observable that is not zero.
   */
  @Internal
  public static List<Eigenmode> eigenmodes(Factor factor, Regularisation regularisation) {
    double[][] leftover = factor.residualFactor();
    if (leftover == null || leftover.length != factor.r().length) {
      throw new BadInputException(
          "Eigenmodes need the same trial and test observables, and moments that were made to keep"
              + " the residual Gram matrix");
    }
    Projection kept = RankChoice.of(factor, regularisation.rank()).kept();
    if (kept.rank() == 0) {
      return List.of();
    }
    double[][] h = kept.project(factor.c());
    if (regularisation.sparse() == null) {
      double[][] lift = dense(kept, Matrices.identity(kept.rank()), regularisation.ridge());
      return Eigenmodes.of(lift, h, factor, leftover);
    }
    double[][] k = coefficients(factor, kept, h, regularisation);
    double[][] lift = kept.scale().toCoefficients(Matrices.identity(k.length));
    return Eigenmodes.of(lift, kept.scale().fromCoefficients(k), factor, leftover);
  }

  private static double[][] coefficients(
      Factor factor, Projection kept, double[][] h, Regularisation regularisation) {
    if (kept.rank() == 0) {
      return new double[factor.r().length][factor.residualSquares().length];
    }
    double ridge = regularisation.ridge();
    double[][] k = dense(kept, h, ridge);
    Sparse sparse = regularisation.sparse();
    if (sparse != null && ridge > 0) {
      Factor penalised = Ridge.added(kept.t(), h, kept.scale(), ridge);
      new SparseFit(factor, kept.scale(), penalised.r(), penalised.c()).thin(k, sparse);
    } else if (sparse != null) {
      new SparseFit(factor, kept.scale(), kept.t(), h).thin(k, sparse);
    }
    return k;
  }

  private static double[][] dense(Projection kept, double[][] h, double ridge) {
    return ridge > 0 ? Ridge.solve(kept.t(), h, kept.scale(), ridge) : kept.solve(h);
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
