package dev.prone.regression;

import dev.prone.support.Internal;
import dev.prone.support.State;

/** G = ΨᵀWΨ and A = ΨᵀWΦ(Y) of a stream of lifted pairs, in square-root form. */
public final class Moments {
  public Moments(int trialSize, int testSize, Memory memory) {
    this(trialSize, testSize, memory, false);
  }

  /** With {@code residualGram}, keeps the Φ×Φ block that eigenmode residuals need. */
  public Moments(int trialSize, int testSize, Memory memory, boolean residualGram) {}

  /** Adds one row. The arrays are copied. */
  public void add(double[] psi, double[] phi, double weight) {
    throw new UnsupportedOperationException();
  }

  public long pairs() {
    throw new UnsupportedOperationException();
  }

  /** Folds in the rows that wait for a full block, which makes {@link #factor} cheaper. */
  public void settle() {
    throw new UnsupportedOperationException();
  }

  /** Everything added so far. Changes no later result, not even by rounding. */
  public Factor factor() {
    throw new UnsupportedOperationException();
  }

  @Internal
  public State save() {
    throw new UnsupportedOperationException();
  }

  @Internal
  public static Moments restore(State state) {
    throw new UnsupportedOperationException();
  }
}
