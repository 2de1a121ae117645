package dev.prone.training;

import java.util.Arrays;

/** What sensors and their surroundings do to a clean series. */
record Faults(Draws draws) {
  double[] addTo(Signal signal) {
    double[] values = signal.values();
    double deviation = Noise.deviation(values);
    if (draws.chance(0.15)) {
      double size = deviation * draws.magnitude(0.7, 10) * (draws.chance(0.8) ? 1 : -0.5);
      Noise noise = new Noise(draws, values.length);
      signal.plus(size, noise.bursts(draws.magnitude(0.001, 0.03), draws.magnitude(0.1, 4)));
    }
    if (draws.chance(0.06)) {
      changeForGood(values, deviation);
    }
    if (draws.chance(0.07)) {
      standStill(values, deviation);
    }
    if (draws.chance(0.1)) {
      double notch = deviation * draws.magnitude(0.03, 1.5) + Double.MIN_NORMAL;
      signal.map(x -> notch * Math.rint(x / notch));
    }
    for (int spells = draws.chance(0.14) ? 1 + draws.below(5) : 0; spells > 0; spells--) {
      int from = draws.below(values.length);
      int to = (int) Math.min(values.length, from + draws.magnitude(1, 2 + values.length / 12.0));
      double[] readings = {values[from], 0, Double.NaN};
      Arrays.fill(values, from, to, readings[draws.below(readings.length)]);
    }
    return values;
  }

  /** The machine stops for a while, and its sensor reads on. */
  private void standStill(double[] values, double deviation) {
    int from = draws.below(values.length);
    int to = (int) Math.min(values.length, from + values.length * draws.magnitude(0.05, 1));
    double level = draws.chance(0.5) ? values[from] : Arrays.stream(values).min().orElse(0);
    double noise = deviation * draws.magnitude(0.001, 0.1);
    for (int t = from; t < to; t++) {
      values[t] = level + noise * draws.normal();
    }
  }

  /** Another level, or another unit. */
  private void changeForGood(double[] values, double deviation) {
    boolean unit = draws.chance(0.4);
    double factor = unit ? Math.pow(draws.magnitude(1.3, 30), draws.sign()) : 1;
    double shift = unit ? 0 : draws.sign() * deviation * draws.magnitude(1, 15);
    for (int t = draws.below(values.length); t < values.length; t++) {
      values[t] = factor * values[t] + shift;
    }
  }
}
