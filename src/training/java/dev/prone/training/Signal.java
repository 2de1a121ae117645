package dev.prone.training;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A series that is being put together. Each method changes it in place, and returns it. */
record Signal(double[] values) {
  Signal(int length) {
    this(new double[length]);
  }

  Signal plus(double size, double[] part) {
    Arrays.setAll(values, t -> values[t] + size * part[t]);
    return this;
  }

  /** Multiplies it by the exponential of a part. */
  Signal scaled(double size, double[] part) {
    Arrays.setAll(values, t -> values[t] * Math.exp(Math.max(-8, Math.min(8, size * part[t]))));
    return this;
  }

  Signal map(DoubleUnaryOperator function) {
    Arrays.setAll(values, t -> function.applyAsDouble(values[t]));
    return this;
  }

  Signal standardised() {
    Noise.standardised(values);
    return this;
  }

  /** Makes it positive and skewed, with this deviation of its logarithm. */
  Signal exponential(double spread) {
    return standardised().map(x -> Math.exp(Math.max(-7, Math.min(5, spread * x))));
  }

  /** Moves it, so that its least value is so many deviations. */
  Signal raised(double deviations) {
    double shift = deviations * Noise.deviation(values) - quantile(0);
    return map(x -> x + shift);
  }

  /** Keeps what lies above this share of it, and is 0 elsewhere. */
  Signal above(double share) {
    double threshold = quantile(share);
    return map(x -> Math.max(0, x - threshold));
  }

  Signal accumulated() {
    for (int t = 1; t < values.length; t++) {
      values[t] += values[t - 1];
    }
    return this;
  }

  double quantile(double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) (share * (sorted.length - 1))];
  }
}
