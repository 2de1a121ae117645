package dev.prone.regression;

import dev.prone.support.BadInputException;

/** How long a pair counts. */
public sealed interface Memory {
  Memory FOREVER = new Forever();

  /** Every pair keeps its weight. */
  record Forever() implements Memory {}

  /** A pair's weight halves with every {@code pairs} that follow it. */
  record HalfLife(double pairs) implements Memory {
    public HalfLife {
      if (!(pairs > 0 && Double.isFinite(pairs))) {
        throw new BadInputException(
            "half-life is " + pairs + ": give a number of pairs above 0, or leave it out");
      }
    }
  }

  /**
   * Only the latest {@code pairs} count. That is exact while they hold at most 2²⁰ values, or
   * number at most 16 for each trial observable. A longer window lets go of a sixteenth at a time,
   * so that between 15/16 of it and all of it counts.
   */
  record Window(int pairs) implements Memory {
    public Window {
      if (pairs < 1) {
        throw new BadInputException(
            "window is " + pairs + ": give a number of pairs from 1 up, or leave it out");
      }
    }
  }
}
