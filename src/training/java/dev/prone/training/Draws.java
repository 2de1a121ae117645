package dev.prone.training;

import java.util.SplittableRandom;

/** Seeded random numbers, in the distributions that the generator draws from. */
final class Draws {
  private final SplittableRandom random;

  Draws(long seed) {
    random = new SplittableRandom(seed).split();
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  double uniform(double from, double to) {
    return from + (to - from) * random.nextDouble();
  }

  /** Every factor of ten is as likely as any other. */
  double magnitude(double from, double to) {
    return Math.exp(uniform(Math.log(from), Math.log(to)));
  }

  /** From 0 until before a bound. */
  int below(int bound) {
    return random.nextInt(bound);
  }

  double normal() {
    return random.nextGaussian();
  }

  double exponential() {
    return random.nextExponential();
  }

  int sign() {
    return chance(0.5) ? 1 : -1;
  }

  /** An index, each as likely as its weight. */
  int weighted(double... weights) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    double left = uniform(0, total);
    int index = 0;
    for (; index < weights.length - 1 && left >= weights[index]; index++) {
      left -= weights[index];
    }
    return index;
  }

  double poisson(double mean) {
    if (mean > 25) {
      return Math.max(0, Math.rint(mean + Math.sqrt(mean) * normal()));
    }
    int count = 0;
    for (double time = exponential(); time < mean; time += exponential()) {
      count++;
    }
    return count;
  }
}
