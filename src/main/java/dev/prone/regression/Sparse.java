package dev.prone.regression;

/** A way to leave K with few terms. */
public sealed interface Sparse {
  /**
   * The paper's L1 objective ‖√W(ΨK − Φ)‖² + λ‖K‖₁, in the units of the data. The weights are
   * normalised to sum to 1, so that λ keeps its meaning as the stream grows.
   *
   * @param standardise whether every observable, of Ψ and of Φ, is first divided by its RMS, so
   *     that the terms kept do not depend on units
   */
  record Lasso(double lambda, boolean standardise) implements Sparse {
    public Lasso {
      Regularisation.checkStrength("lambda", lambda);
    }
  }

  /**
   * Sequentially thresholded least squares. A term stays while its RMS on the data is above {@code
   * threshold} times that of the observable it predicts, so units do not matter.
   */
  record Stlsq(double threshold) implements Sparse {
    public Stlsq {
      Regularisation.checkStrength("threshold", threshold);
    }
  }
}
