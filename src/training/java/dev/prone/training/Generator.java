package dev.prone.training;

import java.util.Arrays;

/**
 * Makes up one series, in the manner of something that people measure. No constant here was fitted
 * to a recording: each is drawn from a wide range.
 */
final class Generator {
  private final Draws draws;
  private final Frame frame;
  private final Noise noise;
  private final Cycles cycles;
  private final int length;

  Generator(Draws draws, Frame frame) {
    this.draws = draws;
    this.frame = frame;
    this.length = frame.length();
    this.noise = new Noise(draws, length);
    this.cycles = new Cycles(draws, frame);
  }

  /** NaN where a value is missing. */
  double[] series() {
    int kind =
        frame.isWithinDays()
            ? draws.weighted(21, 21, 15, 9, 17, 7, 1, 6, 2, 1)
            : draws.weighted(16, 10, 9, 0, 3, 19, 32, 2, 5, 4);
    Signal signal =
        switch (kind) {
          case 0 -> anything();
          case 1 -> demand();
          case 2 -> weather();
          case 3 -> congestion();
          case 4 -> server();
          case 5 -> counts();
          case 6 -> business();
          case 7 -> machine();
          case 8 -> runoff();
          default -> total();
        };
    return new Faults(draws).addTo(signal);
  }

  private double size(double probability, double least, double most) {
    return draws.chance(probability) ? draws.magnitude(least, most) : 0;
  }

  /** White noise, which may be stronger at some times of the cycle. */
  private double[] scatter() {
    Signal scatter = new Signal(noise.white());
    boolean uneven = frame.cycle() > 2 && draws.chance(0.3);
    return (uneven
            ? scatter.scaled(draws.uniform(0.2, 1.1), cycles.repeated(frame.cycle()))
            : scatter)
        .values();
  }

  /** Any mixture of the parts. */
  private Signal mixture() {
    Signal signal =
        new Signal(length)
            .plus(size(0.7, 0.15, 8), cycles.calendar(0.55))
            .plus(size(0.35, 0.2, 4), cycles.year())
            .plus(size(0.8, 0.15, 2.5), noise.coloured())
            .plus(draws.magnitude(0.02, 1.5), scatter());
    if (draws.chance(0.12)) {
      signal.plus(draws.magnitude(0.3, 5), cycles.evolving(cycles.otherPeriod()));
    }
    if (draws.chance(0.2)) {
      signal.plus(draws.magnitude(0.4, 6), noise.regimes(length * draws.magnitude(0.02, 0.8)));
    }
    if (draws.chance(length < 1000 ? 0.35 : 0.12)) {
      signal.plus(draws.sign() * draws.magnitude(1, 25), noise.trend());
    }
    if (draws.chance(0.15)) {
      signal.plus(
          draws.magnitude(0.5, 6) / Math.sqrt(length),
          new Signal(noise.white()).accumulated().values());
    }
    return signal;
  }

  private Signal anything() {
    return switch (draws.weighted(3, 2, 4, 1)) {
      case 0 -> mixture().map(x -> -x);
      case 1 -> mixture().exponential(draws.magnitude(0.15, 1.3));
      case 2 -> mixture().raised(draws.magnitude(0.05, 30));
      default -> mixture().above(draws.uniform(0.05, 0.9));
    };
  }

  /** Load, sales or traffic: a strong working week, on a level that wanders. */
  private Signal demand() {
    Signal signal =
        new Signal(cycles.calendar(0.8))
            .plus(draws.magnitude(0.002, 0.1), noise.white())
            .raised(draws.magnitude(0.03, 6))
            .scaled(size(0.5, 0.03, 0.3), cycles.year());
    double roughness = draws.magnitude(0.004, 0.3);
    signal
        .scaled(roughness * draws.magnitude(0.1, 1.5), scatter())
        .scaled(roughness * draws.magnitude(0.3, 2), noise.coloured())
        .scaled(size(0.25, 0.05, 1.2) * draws.sign(), noise.trend());
    if (draws.chance(0.15)) {
      signal.scaled(draws.magnitude(0.05, 0.6), noise.regimes(length * draws.magnitude(0.05, 0.8)));
    }
    return signal;
  }

  /** Smooth, with the day and the year, and as strong a day as the sky allows. */
  private Signal weather() {
    double day = frame.day();
    Signal sun = new Signal(cycles.calendar(0));
    double[] sky = noise.wandering(Math.max(0.5, day * draws.magnitude(0.1, 3)));
    if (frame.isWithinDays() && draws.chance(0.25)) {
      return sun.above(draws.uniform(0.35, 0.65))
          .scaled(draws.magnitude(0.1, 0.9), new Signal(sky).map(x -> Math.min(0.3, x)).values())
          .scaled(draws.magnitude(0.02, 0.3), noise.wandering(draws.magnitude(0.3, 5)))
          .scaled(draws.uniform(0, 0.5), cycles.year());
    }
    Signal signal =
        new Signal(length)
            .plus(size(0.85, 0.08, 2.5), sun.scaled(size(0.8, 0.1, 0.5), sky).values())
            .plus(size(0.75, 0.3, 3), cycles.year())
            .plus(1, noise.smooth(Math.max(0.5, day * draws.magnitude(0.5, 8))))
            .plus(
                size(0.7, 0.1, 0.8), noise.smooth(Math.max(0.3, day * draws.magnitude(0.02, 0.5))))
            .plus(size(0.6, 0.1, 1), noise.wandering(Math.max(2, day * draws.magnitude(10, 200))))
            .plus(draws.magnitude(0.005, 0.6), noise.white());
    return switch (draws.weighted(3, 4, 2, 1, 0.7)) {
      case 0 -> signal;
      case 1 -> signal.raised(draws.magnitude(0.2, 100));
      case 2 -> signal.exponential(draws.magnitude(0.3, 1));
      case 3 -> signal.above(draws.uniform(0.6, 0.96)).scaled(draws.uniform(0.2, 1), noise.white());
      default -> signal.above(draws.uniform(0.02, 0.3)).map(x -> -x).raised(1);
    };
  }

  /** A speed that is free most of the time, and breaks down when demand is high. */
  private Signal congestion() {
    Signal jam =
        new Signal(cycles.calendar(0.95))
            .plus(draws.magnitude(0.1, 0.8), noise.smooth(frame.day() * draws.magnitude(0.02, 0.3)))
            .above(draws.uniform(0.3, 0.9));
    double depth = draws.magnitude(0.3, 4);
    double[] slowed =
        jam.plus(
                size(0.7, 0.2, 1),
                noise.bursts(draws.magnitude(0.05, 1) / frame.day(), frame.day() / 30))
            .map(x -> 0.8 * (1 - Math.exp(-depth * x)))
            .values();
    return new Signal(length)
        .plus(-1, slowed)
        .plus(size(0.7, 0.005, 0.05), cycles.repeated(frame.day()))
        .plus(
            draws.magnitude(0.005, 0.12),
            new Signal(noise.white()).scaled(draws.uniform(0, 2), slowed).values())
        .plus(draws.magnitude(0.003, 0.04), noise.coloured())
        .map(x -> Math.max(0, 1 + x));
  }

  /** Mostly idle, with scheduled jobs, bursts and changes of workload. */
  private Signal server() {
    Signal signal =
        new Signal(length)
            .plus(draws.magnitude(0.01, 1), noise.white())
            .plus(size(0.6, 0.02, 1), noise.coloured())
            .plus(size(0.5, 0.05, 4), cycles.calendar(0.5));
    if (draws.chance(0.55)) {
      double period = draws.chance(0.5) && frame.day() >= 1 ? frame.cycle() : cycles.otherPeriod();
      Signal job =
          draws.chance(0.5)
              ? new Signal(cycles.pulses(period))
              : new Signal(cycles.evolving(period)).above(draws.uniform(0.3, 0.95));
      signal.plus(
          draws.magnitude(0.3, 20), job.scaled(size(0.7, 0.01, 0.7), noise.white()).values());
    }
    for (int kinds = draws.weighted(3, 5, 2); kinds > 0; kinds--) {
      signal.plus(
          draws.magnitude(0.5, 60),
          noise.bursts(draws.magnitude(0.0007, 0.06), draws.magnitude(0.2, 20)));
    }
    if (draws.chance(0.1)) {
      signal.plus(draws.magnitude(0.3, 10), cycles.relaxation());
    }
    signal.raised(draws.magnitude(0.01, 3));
    double[] workload = noise.regimes(length * draws.magnitude(0.01, 0.8));
    return switch (draws.weighted(4, 2, 3, 1)) {
      case 0 -> signal;
      case 1 -> signal.plus(draws.magnitude(0.3, 20), workload).raised(0.1);
      case 2 -> signal.scaled(draws.magnitude(0.2, 3), workload);
      default -> signal.above(draws.uniform(0.1, 0.9));
    };
  }

  /** Whole numbers of events, from hardly any to hundreds. They may come in lots. */
  private Signal counts() {
    double mean = draws.chance(0.55) ? draws.magnitude(0.05, 2) : draws.magnitude(1, 400);
    double spread = draws.magnitude(0.06, 1) / Math.pow(Math.max(1, mean), 0.15);
    double excess = size(0.7, 0.1, 1) / Math.pow(Math.max(1, mean), 0.35);
    double lot = mean < 2 ? size(0.6, 0.1, 8) : 0;
    double usualLot = size(0.4, 1, 6);
    Signal rate = mixture().exponential(spread);
    if (mean < 2 && draws.chance(0.4)) {
      rate.scaled(draws.uniform(-3, 2), noise.trend());
    }
    return rate.map(x -> draws.poisson(mean * x * Math.exp(excess * draws.normal())))
        .map(x -> x > 0 && lot > 0 ? Math.floor(usualLot) + draws.poisson(lot * x) + x : x);
  }

  /** A short series that trends, with a season in proportion or added. */
  private Signal business() {
    double roughness = draws.magnitude(0.004, 0.15);
    double[] season = cycles.calendar(0.7);
    double seasonal = size(0.65, 0.015, 0.4);
    double growth = size(0.8, 0.08, 2.5);
    Signal signal = new Signal(length).map(x -> 1);
    if (draws.chance(0.5)) {
      signal.scaled(growth, noise.trend());
    } else {
      double floor = draws.magnitude(0.3, 1);
      signal.plus(2 * growth, noise.trend());
      double shift = Math.max(0, floor - signal.quantile(0));
      signal.map(x -> x + shift);
    }
    if (draws.chance(0.65)) {
      double[] walk = new Signal(noise.wandering(draws.magnitude(0.1, 2))).accumulated().values();
      signal.scaled(roughness * draws.magnitude(0.1, 1) / Math.sqrt(1 + length / 200.0), walk);
    }
    signal.scaled(size(0.3, 0.02, 0.2), cycles.year());
    if (draws.chance(0.6)) {
      signal.scaled(seasonal, season);
    } else {
      signal.plus(seasonal, season);
    }
    return signal
        .scaled(roughness * draws.magnitude(0.1, 1), noise.white())
        .scaled(roughness * size(0.4, 0.3, 2), noise.wandering(draws.magnitude(1, 20)));
  }

  /** Switches, ramps and vibrations that keep no calendar. */
  private Signal machine() {
    Signal signal = new Signal(length);
    switch (draws.weighted(4, 3, 2, 2, 3)) {
      case 0 -> signal.plus(1, cycles.relaxation());
      case 1 -> {
        for (int parts = 1 + draws.below(3); parts > 0; parts--) {
          signal.plus(draws.magnitude(0.2, 1), cycles.repeated(cycles.otherPeriod()));
        }
      }
      case 2 -> signal.plus(1, noise.regimes(draws.magnitude(4, Math.max(8, length / 4.0))));
      case 3 -> signal.plus(draws.sign() * draws.magnitude(1, 100), noise.trend());
      default -> {
        // It fills steadily, and is partly emptied on a schedule.
        double period = Math.max(2, frame.cycle());
        double[] emptied =
            new Signal(cycles.pulses(period)).standardised().accumulated().standardised().values();
        signal.plus(-1, emptied).plus(size(0.7, 0.1, 5) * length / period, noise.trend());
      }
    }
    Noise.lagged(signal.values(), draws.chance(0.5) ? 0.01 : draws.magnitude(0.5, 20));
    return signal
        .plus(draws.magnitude(0.003, 0.4), noise.white())
        .plus(size(0.4, 0.02, 0.5), noise.coloured())
        .raised(draws.magnitude(0.01, 20));
  }

  /** Rises quickly after events, more so in their season, and recedes slowly. */
  private Signal runoff() {
    double[] season = frame.day() < 1 ? cycles.calendar(0) : cycles.year();
    double[] inflow =
        new Signal(noise.bursts(draws.magnitude(0.02, 0.5), draws.magnitude(0.2, 2)))
            .scaled(draws.uniform(0.1, 1.2), season)
            .values();
    return new Signal(length)
        .plus(1, Noise.lagged(inflow.clone(), draws.magnitude(0.3, 8)))
        .plus(draws.magnitude(0.2, 2), Noise.lagged(inflow, draws.magnitude(4, 80)))
        .raised(draws.magnitude(0.05, 1))
        .scaled(draws.magnitude(0.005, 0.2), noise.white());
  }

  /** A running total, which may begin late and level off. */
  private Signal total() {
    double[] rate = mixture().exponential(draws.magnitude(0.1, 1.2)).values();
    double peak = draws.uniform(0.2, 1.1) * length;
    double width = draws.magnitude(0.06, 3) * length;
    double mean = draws.magnitude(0.1, 1000);
    Arrays.setAll(
        rate, t -> draws.poisson(mean * rate[t] * Math.exp(-Math.pow((t - peak) / width, 2))));
    return new Signal(rate).accumulated();
  }
}
