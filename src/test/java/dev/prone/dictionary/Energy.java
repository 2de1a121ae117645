package dev.prone.dictionary;

import java.util.List;

/** A dictionary as a user would write it: the first variable, and the sum of all squares. */
public final class Energy implements Dictionary {
  private final List<String> names;

  public Energy(List<String> variables) {
    names = List.of("energy", variables.get(0));
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public void lift(double[] state, double[] out, int offset) {
    out[offset] = 0;
    for (double value : state) {
      out[offset] += value * value;
    }
    out[offset + 1] = state[0];
  }
}
