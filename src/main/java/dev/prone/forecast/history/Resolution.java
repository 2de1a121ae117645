package dev.prone.forecast.history;

import java.util.Arrays;

/**
 * The step between the values that a channel can take, such as 1 for a count or 0.5 for a coarse
 * thermometer. It is the greatest common divisor of the channel's moves, up to their rounding.
 */
public final class Resolution {
  /** In steps: how far rounding may have moved a value. */
  private static final double TOLERANCE = 0.01;

  /** A step is believed once so many moves in a row were multiples of it. */
  private static final int MOVES = 4;

  /** Beside a value this many times as large, a step is as good as none. */
  private static final double FINEST = 1e9;

  /** So many of the latest distinct values are kept, to be given back digit for digit. */
  private static final int KEPT = 6;

  /** Other values are rounded to this part of 1, which takes off the errors of adding steps. */
  private static final double PARTS = 1e6;

  /** Newest first. */
  private double[] seen = {};

  private double step;
  private int moves;

  void add(double value) {
    if (seen.length > 0 && value != seen[0]) {
      double divisor = divisor(Math.abs(value - seen[0]), step, Math.abs(value) / FINEST);
      moves = divisor == step ? Math.min(MOVES, moves + 1) : 1;
      step = divisor;
    }
    int place = 0;
    while (place < Math.min(seen.length, KEPT - 1) && seen[place] != value) {
      place++;
    }
    seen = place == seen.length ? Arrays.copyOf(seen, place + 1) : seen;
    System.arraycopy(seen, 0, seen, 1, place);
    seen[0] = value;
  }

  /** By Euclid's algorithm. */
  private static double divisor(double larger, double smaller, double finest) {
    if (smaller <= finest) {
      return smaller == 0 ? larger : smaller;
    }
    double left = Math.abs(larger - smaller * Math.rint(larger / smaller));
    boolean divides = left <= TOLERANCE * smaller && larger > smaller / 2;
    return divides ? smaller : divisor(smaller, left, finest);
  }

  void clear() {
    seen = new double[0];
    step = 0;
    moves = 0;
  }

  /** 0 if none is known. */
  public double step() {
    return moves < MOVES || step <= Math.abs(seen[0]) / FINEST ? 0 : step;
  }

  /** The nearest value that the channel can take. */
  public double nearest(double value) {
    if (step() == 0) {
      return value;
    }
    double nearest = seen[0] + step * Math.rint((value - seen[0]) / step);
    for (double known : seen) {
      if (Math.abs(known - nearest) < step / 4) {
        return known;
      }
    }
    return step * TOLERANCE * PARTS > 1 ? Math.rint(nearest * PARTS) / PARTS + 0.0 : nearest;
  }
}
