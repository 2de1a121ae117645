package dev.prone.regression;

import dev.prone.support.State;

/** The rows that one kind of {@link Memory} holds. */
sealed interface Accumulator permits FadingSum, SlidingSum {
  void add(double[] psi, double[] phi, double weight);

  /** Folds in the rows that wait for a full block. */
  void settle();

  /** All that counts now. May be the accumulator's own, where Φ is wide. */
  Triangle total();

  State save();
}
