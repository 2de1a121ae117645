package dev.prone.forecast.prior;

import dev.prone.support.FastMath;

/** Writes the network's inputs one after another, each brought to a size of about 1. */
final class Inputs {
  /** No distance counts for more than this. */
  private static final double SATURATION = 5;

  private float[] into = {};
  private int next;

  Inputs begin(float[] row) {
    into = row;
    next = 0;
    return this;
  }

  void put(double value) {
    into[next++] = (float) value;
  }

  /** A signed distance, in some unit. */
  void distance(double units) {
    put(units / (1 + Math.abs(units) * (1 / SATURATION)));
  }

  /** The logarithm of a ratio of two sizes, so many times. */
  void ratio(double size, double other, double times) {
    distance(times * FastMath.log(size / other));
  }

  /** For what is not known. */
  void zeros(int count) {
    for (int i = 0; i < count; i++) {
      put(0);
    }
  }

  void end() {
    if (next != into.length) {
      throw new IllegalStateException(next + " inputs were written, of " + into.length);
    }
  }
}
