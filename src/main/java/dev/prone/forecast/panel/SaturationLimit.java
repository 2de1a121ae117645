package dev.prone.forecast.panel;

import dev.prone.support.State;

/** Notices a least value that a channel often rests at and never passes, as light does 0. */
final class SaturationLimit {
  private static final int FIRM_AFTER = 12;

  private double least = Double.POSITIVE_INFINITY;
  private int rests;
  private int stayed;

  void add(double value) {
    if (value < least) {
      least = value;
      rests = 0;
      stayed = 0;
    }
    stayed = value == least ? Math.min(stayed + 1, 3) : 0;
    if (stayed == 2 && rests < FIRM_AFTER) {
      rests++;
    }
  }

  boolean isFirm() {
    return rests == FIRM_AFTER;
  }

  double least() {
    return least;
  }

  State save() {
    return new State().put("least", least).put("rests", rests).put("stayed", stayed);
  }

  static SaturationLimit restore(State state) {
    SaturationLimit limit = new SaturationLimit();
    limit.least = state.getDouble("least");
    limit.rests = state.getInt("rests");
    limit.stayed = state.getInt("stayed");
    return limit;
  }
}
