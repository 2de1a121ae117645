package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.List;

/**
 * What carries over from a stream's past to its future.
 *
 * @param predictability the singular values of the regression of the coming steps on the recent
 *     past, whitened on both sides: correlations from 1 down to 0
 * @param chance what noise could reach with so many rows
 * @param steps how many of the stream's latest steps this was found in
 * @param cycles clearest first
 * @param summary in plain words, such as "two cycles, of 24 h and 12 h, and a slow drift"
 */
public record Patterns(
    List<Double> predictability, double chance, int steps, List<Cycle> cycles, String summary) {
  @Internal
  public Patterns {
    predictability = List.copyOf(predictability);
    cycles = List.copyOf(cycles);
  }

  /** How many values are above chance: 0 for noise, 1 for a drift, and 2 for each cycle. */
  public int order() {
    return (int) predictability.stream().filter(value -> value > chance).count();
  }
}
