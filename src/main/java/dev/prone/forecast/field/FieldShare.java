package dev.prone.forecast.field;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves each channel's own forecast towards the field model's, as far as that has paid.
 *
 * <p>The share is the least-squares one within [0, 1], fitted once on next steps and once on whole
 * paths. The smaller counts: next steps soon show a channel that has left the field, and only whole
 * paths show what its seasons are worth.
 */
final class FieldShare {
  private final Fit next;
  private final Fit whole;

  FieldShare(int outputs) {
    next = new Fit(outputs);
    whole = new Fit(outputs);
  }

  /**
   * Scores the waiting forecasts, then mixes the new ones, in place in {@code own}.
   *
   * @param steps since the values observed before; 0 if these do not follow them
   * @param complete whether the paths reach the horizon
   */
  void mix(double[] observed, int steps, double[][] own, double[][] field, boolean complete) {
    int length = Math.min(own[0].length, field[0].length);
    next.score(observed, steps);
    whole.score(observed, steps);
    next.await(own, field, 1);
    if (complete) {
      whole.await(own, field, length);
    }
    for (int c = 0; c < field.length; c++) {
      double share = of(c);
      for (int h = 0; h < length && share > 0; h++) {
        own[c][h] += Double.isNaN(field[c][h]) ? 0 : share * (field[c][h] - own[c][h]);
      }
    }
  }

  /** 0 for a channel that the field model lacks. */
  double of(int output) {
    return output < next.gains.length ? Math.min(next.share(output), whole.share(output)) : 0;
  }

  double mean() {
    return IntStream.range(0, next.gains.length).mapToDouble(this::of).average().orElseThrow();
  }

  /** Regresses the own forecast's error on its gap to the field's, for one forecast at a time. */
  private static final class Fit {
    private static final double FADING = 0.99;

    /** By output, the faded sums of gap times error, and of squared gaps. */
    private double[] gains;

    private double[] squares;

    /** Of the waiting forecast, by step ahead and then by output. */
    private double[][] own = {};

    private double[][] field = {};
    private int age;

    Fit(int outputs) {
      gains = new double[outputs];
      squares = new double[outputs];
    }

    void score(double[] observed, int steps) {
      age = steps == 0 ? own.length + 1 : Math.min(age + steps, own.length + 1);
      for (int c = 0; c < gains.length && age <= own.length; c++) {
        double gap = field[age - 1][c] - own[age - 1][c];
        double gain = gap * (observed[c] - own[age - 1][c]);
        if (Double.isFinite(gain)) {
          gains[c] = FADING * gains[c] + gain;
          squares[c] = FADING * squares[c] + gap * gap;
        }
      }
    }

    /** Keeps the first so many steps of a forecast, unless one is still waiting. */
    void await(double[][] ownPaths, double[][] fieldPaths, int length) {
      if (age >= own.length) {
        own = byStep(ownPaths, length);
        field = byStep(fieldPaths, length);
        age = 0;
      }
    }

    private static double[][] byStep(double[][] paths, int length) {
      return IntStream.range(0, length)
          .mapToObj(h -> Arrays.stream(paths).mapToDouble(path -> path[h]).toArray())
          .toArray(double[][]::new);
    }

    double share(int output) {
      return gains[output] > 0 ? Math.min(1, gains[output] / squares[output]) : 0;
    }
  }
}
