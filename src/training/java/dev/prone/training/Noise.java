package dev.prone.training;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** Random processes of one length, each of about unit size. */
record Noise(Draws draws, int length) {
  /** Normal, heavy-tailed or skewed. */
  double[] white() {
    double wild = draws.magnitude(0.2, 0.8);
    int side = draws.chance(0.75) ? 1 : -1;
    DoubleSupplier source =
        switch (draws.weighted(5, 3, 2)) {
          case 0 -> draws::normal;
          case 1 -> () -> draws.normal() * Math.exp(wild * (draws.normal() - wild));
          default -> () -> side * (draws.exponential() - 1);
        };
    double[] values = new double[length];
    Arrays.setAll(values, t -> source.getAsDouble());
    return values;
  }

  /** Forgets where it was in about so many steps. */
  double[] wandering(double memory) {
    double kept = Math.exp(-1 / memory);
    double fresh = Math.sqrt(1 - kept * kept);
    double[] values = white();
    values[0] = draws.normal();
    for (int t = 1; t < length; t++) {
      values[t] = kept * values[t - 1] + fresh * values[t];
    }
    return values;
  }

  /** The same, with inertia. */
  double[] smooth(double memory) {
    return lagged(wandering(memory), memory * draws.magnitude(0.02, 0.8));
  }

  /** As a slow sensor would read these values, in place. */
  static double[] lagged(double[] values, double steps) {
    double kept = Math.exp(-1 / steps);
    for (int t = 1; t < values.length; t++) {
      values[t] += kept * (values[t - 1] - values[t]);
    }
    return values;
  }

  /** Wanders on several scales of time at once, as most measured things do. */
  double[] coloured() {
    double[] sum = new double[length];
    double tilt = draws.uniform(-0.1, 0.55);
    boolean inert = draws.chance(0.3);
    for (double memory = draws.uniform(0.6, 3); memory < length; memory *= draws.uniform(4, 12)) {
      double size = Math.pow(memory, tilt) * draws.magnitude(0.5, 2);
      double[] part = inert ? smooth(memory) : wandering(memory);
      Arrays.setAll(sum, t -> sum[t] + size * part[t]);
      tilt -= draws.uniform(0, 0.06);
    }
    return standardised(sum);
  }

  /** Events at this rate, each of which then dies away in about so many steps. */
  double[] bursts(double rate, double duration) {
    double kept = Math.exp(-1 / duration);
    double variety = draws.uniform(0.1, 1.3);
    boolean square = draws.chance(0.35);
    double[] activity =
        draws.chance(0.5) ? wandering(draws.magnitude(10, 1000)) : new double[length];
    double[] values = new double[length];
    double level = 0;
    for (int t = 0; t < length; t++) {
      level *= square ? (draws.chance(kept) ? 1 : 0) : kept;
      level = level < 1e-9 ? 0 : level;
      if (draws.chance(rate * (1 + Math.max(-0.95, activity[t])))) {
        level += Math.exp(variety * draws.normal());
      }
      values[t] = level;
    }
    return values;
  }

  /** Holds a level for about so many steps at a time. It may come back to earlier ones, or not. */
  double[] regimes(double duration) {
    double[] levels = {0, draws.normal(), draws.normal(), 2 * draws.normal()};
    int kinds = draws.below(4) + 1;
    double awayShare = draws.magnitude(0.05, 1);
    double[] values = new double[length];
    int state = 0;
    double level = 0;
    for (int t = 0; t < length; ) {
      double stay = duration * (state == 0 ? 1 : awayShare) * Math.exp(1.2 * draws.normal());
      int end = (int) Math.min(length, t + 1 + stay);
      Arrays.fill(values, t, end, level);
      t = end;
      state = kinds == 1 || state != 0 ? 0 : 1 + draws.below(kinds - 1);
      level = kinds == 1 ? level + draws.normal() : levels[state];
    }
    return values;
  }

  /** Rises by about 1 over its length, straight, bending or breaking. */
  double[] trend() {
    double[] slopes =
        switch (draws.weighted(3, 4, 2)) {
          case 0 -> new double[length];
          case 1 -> wandering(length * draws.magnitude(0.03, 2));
          default -> regimes(length / 2.0);
        };
    double change = draws.magnitude(0.15, 2.5);
    double steady = draws.chance(0.7) ? 1 : draws.uniform(-1, 0.3);
    double[] values = new double[length];
    for (int t = 1; t < length; t++) {
      values[t] = values[t - 1] + (steady + change * slopes[t]) / length;
    }
    return values;
  }

  /** To a mean of 0 and a deviation of 1, in place. */
  static double[] standardised(double[] values) {
    double mean = Arrays.stream(values).average().orElse(0);
    double deviation = deviation(values) + 1e-12;
    Arrays.setAll(values, t -> (values[t] - mean) / deviation);
    return values;
  }

  static double deviation(double[] values) {
    double mean = 0;
    double squares = 0;
    for (int t = 0; t < values.length; t++) {
      double distance = values[t] - mean;
      mean += distance / (t + 1);
      squares += distance * (values[t] - mean);
    }
    return Math.sqrt(squares / values.length);
  }
}
