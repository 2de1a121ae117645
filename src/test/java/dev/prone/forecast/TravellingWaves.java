package dev.prone.forecast;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Two waves that travel round a ring of points, with seeded noise on every value. */
public record TravellingWaves(int width, double noise) {
  /** In radians a step. */
  public static final double SLOW = 0.21;

  public static final double FAST = 0.53;

  public double[] clean(int t) {
    double[] values = new double[width];
    Arrays.setAll(
        values, c -> Math.sin(3 * angle(c) - SLOW * t) + 0.5 * Math.sin(7 * angle(c) - FAST * t));
    return values;
  }

  public double angle(int point) {
    return 2 * Math.PI * point / width;
  }

  public double[] noisy(int t) {
    SplittableRandom random = new SplittableRandom(t);
    return Arrays.stream(clean(t)).map(value -> value + noise * random.nextGaussian()).toArray();
  }

  public Reading reading(int t) {
    return reading(noisy(t));
  }

  public static Reading reading(double[] values) {
    return new Reading(null, Snapshot.numbered(values.length), values);
  }

  /** Returns the last forecast. */
  public Forecast teach(Learner learner, int from, int to) {
    Forecast last = null;
    for (int t = from; t < to; t++) {
      last = learner.accept(reading(t)).forecast();
    }
    return last;
  }

  /** Root mean square, of one step of a forecast. */
  public static double error(Forecast forecast, int step, double[] truth) {
    return Math.sqrt(
        IntStream.range(0, truth.length)
            .mapToDouble(c -> Math.pow(forecast.values()[c][step - 1] - truth[c], 2))
            .average()
            .orElseThrow());
  }
}
