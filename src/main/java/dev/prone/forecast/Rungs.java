package dev.prone.forecast;

import java.util.stream.IntStream;

/**
 * The steps ahead at which forecasts are scored: every near one, then ever fewer, so that a long
 * horizon costs little more than a short one. Rungs count from 0 and do not depend on the horizon.
 */
final class Rungs {
  /** Up to here every step of every forecast is scored. */
  private static final int NEAR = 48;

  private static final int[] STEPS =
      IntStream.iterate(1, step -> step < 1 << 24, step -> step + (step < NEAR ? 1 : step / 8))
          .toArray();

  private Rungs() {}

  /** How many steps ahead a rung is. */
  static int step(int rung) {
    return STEPS[rung];
  }

  /** One forecast in this many is followed as far as the rung. */
  static double thinning(int rung) {
    return Math.max(1, (double) STEPS[rung] / NEAR);
  }

  /**
   * By rung, a rate that has halved by rung {@code half}, and falls no more once they are thinned.
   */
  static double[] fading(double rate, int half) {
    return IntStream.range(0, STEPS.length)
        .mapToDouble(rung -> rate * half / (half + Math.min(rung, NEAR)))
        .toArray();
  }

  /** How many rungs a horizon reaches. */
  static int within(int horizon) {
    int rungs = Math.min(horizon, NEAR);
    while (STEPS[rungs] <= horizon) {
      rungs++;
    }
    return rungs;
  }

  /**
   * How far ahead one forecast is followed: one in k gets k times as far as all do. They are picked
   * by a hash, since a fixed stride could keep meeting the same phase of a cycle.
   */
  static int reach(long sequence, int horizon) {
    long hash = (sequence * 0x9E3779B97F4A7C15L) >>> 44;
    return (int) Math.min(horizon, ((long) NEAR << 20) / (hash + 1));
  }
}
