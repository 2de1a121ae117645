package dev.prone.dictionary;

import java.util.List;
import java.util.Optional;

/** The identity: each variable is an observable. */
record Coordinates(List<String> names) implements Dictionary {
  @Override
  public void lift(double[] state, double[] out, int offset) {
    System.arraycopy(state, 0, out, offset, names.size());
  }

  @Override
  public Optional<Readout> readout(int variable) {
    return Optional.of(new Readout(variable, 1, 0));
  }
}
