package dev.prone.dictionary;

import java.util.List;

/** One part of a dictionary, as configured: it becomes observables once the variables are known. */
public sealed interface Part {
  /** The variables themselves. */
  record Identity() implements Part {}

  /** Monomials, the constant included, whose total degree or (tensor) every power is bounded. */
  record Polynomial(int degree, boolean tensor) implements Part {}

  /**
   * Products of Legendre polynomials, orthonormal for the uniform probability on the domain.
   *
   * @param domain one interval for all variables, or one for each
   */
  record Legendre(int degree, boolean tensor, List<Interval> domain) implements Part {}

  /**
   * The constant, and a cosine and sine for each wave vector up to sign with entries at most {@code
   * order} in size; orthonormal for the uniform probability on the domain, which is one period.
   */
  record Fourier(int order, List<Interval> domain) implements Part {}

  /**
   * Gaussians exp(-|x - c|² / bandwidth) around given centres.
   *
   * @param bandwidth the paper's ε, or 0 to take it from the distances between centres
   */
  record Rbf(double[][] centres, double bandwidth) implements Part {}

  /** An {@link Rbf} whose centres are subsampled evenly from the first {@code warmUp} states. */
  record SampledRbf(int centres, int warmUp, double bandwidth) implements Part {}

  /** Expressions over the variables' names, such as {@code sin(pi*x)}. */
  record Terms(List<String> terms) implements Part {}

  /** A user's {@link Dictionary}, with a public constructor that takes the variables' names. */
  record Custom(String className) implements Part {}

  /** A range of one variable. */
  record Interval(double low, double high) {}
}
