package dev.prone.regression;

import java.util.List;

/** Solves Ψ(X)K ≈ Φ(Y) from its moments. */
public final class Solver {
  private Solver() {}

  public static Solution solve(Factor factor, Regularisation regularisation) {
    throw new UnsupportedOperationException();
  }

  /** K alone, for a positive ridge: the cheap path for frequent refreshes. */
  public static double[][] ridge(Factor factor, double ridge) {
    throw new UnsupportedOperationException();
  }

  /** The modes of Π_Ψ𝒦Π_Φ, given also the moments whose trial rows are Φ(X). */
  public static SingularModes whitened(Factor factor, Regularisation regularisation, Factor test) {
    throw new UnsupportedOperationException();
  }

  /** For Ψ = Φ and moments that keep the residual Gram matrix; largest modulus first. */
  public static List<Eigenmode> eigenmodes(Factor factor, Regularisation regularisation) {
    throw new UnsupportedOperationException();
  }
}
