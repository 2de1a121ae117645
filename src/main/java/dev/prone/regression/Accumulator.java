package dev.prone.regression;

import dev.prone.support.State;
import java.util.function.UnaryOperator;

/** The rows that one kind of {@link Memory} holds. */
sealed interface Accumulator permits FadingSum, SlidingSum {
  void add(double[] psi, double[] phi, double weight);

  /** Folds in the rows that wait for a full block. */
  void settle();

  /** All that counts now. May be the accumulator's own, where Φ is wide. */
  Triangle total();

  /** A sum of the same rows, each sent through a linear map. For a shape with no Φ. */
  Accumulator mapped(Shape to, UnaryOperator<double[]> map);

  State save();
}
