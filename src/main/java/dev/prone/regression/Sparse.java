package dev.prone.regression;

/** A way to leave K with few terms. */
public sealed interface Sparse {
  /** The paper's L1 objective. */
  record Lasso(double lambda) implements Sparse {}

  /** Sequentially thresholded least squares. */
  record Stlsq(double threshold) implements Sparse {}
}
