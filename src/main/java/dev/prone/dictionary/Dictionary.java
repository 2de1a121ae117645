package dev.prone.dictionary;

import dev.prone.support.Internal;
import java.util.List;
import java.util.Optional;

/**
 * A finite family of observables, Ψ or Φ, over a fixed list of variables. Implementations are
 * immutable and safe to share between threads.
 */
public interface Dictionary {
  /** A readable name for each observable, in order. */
  List<String> names();

  default int size() {
    return names().size();
  }

  /** Writes every observable's value at {@code state} to {@code out}, from {@code offset} on. */
  void lift(double[] state, double[] out, int offset);

  default double[] lift(double[] state) {
    double[] out = new double[size()];
    lift(state, out, 0);
    return out;
  }

  /** How to read a variable back from a lifted state, if one observable holds it. */
  @Internal
  default Optional<Readout> readout(int variable) {
    return Optional.empty();
  }

  /** A variable equals {@code scale * lifted[observable] + offset}. */
  @Internal
  record Readout(int observable, double scale, double offset) {}
}
