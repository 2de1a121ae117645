package dev.prone.forecast.order;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one channel, centred and in units of its own noise, so that a noisy channel cannot
 * drown a clean one. Running sums give the mean of any block of steps at once.
 */
final class ScaledSeries {
  /** A smooth channel's noise counts as this part of its deviation at least. */
  private static final double MIN_NOISE = 0.02;

  private static final int MIN_VALUES = 16;
  private static final int MAX_EMPTY_STEPS = 3;

  private final int channel;
  private final double[] sums;
  private final int[] counts;
  private final double unit;
  private final double squares;
  private final double fourthPowers;
  private @Nullable Periodogram spectrum;

  private ScaledSeries(int channel, double[] values, double mean, double noise, double unit) {
    this.channel = channel;
    this.unit = noise * unit;
    sums = new double[values.length + 1];
    counts = new int[values.length + 1];
    double perUnit = 1 / noise;
    double sum = 0;
    int count = 0;
    double second = 0;
    double fourth = 0;
    for (int t = 0; t < values.length; t++) {
      if (!Double.isNaN(values[t])) {
        double value = (values[t] - mean) * perUnit;
        sum += value;
        count++;
        second += value * value;
        fourth += value * value * value * value;
      }
      sums[t + 1] = sum;
      counts[t + 1] = count;
    }
    squares = second;
    fourthPowers = fourth;
  }

  /**
   * Empty for values that never move, or are all but missing.
   *
   * @param unit of the values, in the channel's own
   */
  static Optional<ScaledSeries> of(int channel, double[] values, double unit) {
    double first = Double.NaN;
    double sum = 0;
    double distance = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        first = count++ == 0 ? value : first;
        sum += value - first;
        distance += Math.abs(value - first);
      }
    }
    if (count < MIN_VALUES || distance == 0) {
      return Optional.empty();
    }
    double mean = first + sum / count;
    return Optional.of(new ScaledSeries(channel, values, mean, noise(values, mean), unit));
  }

  /**
   * What is left of y[t−1] + y[t+1] by its best multiple of y[t], which is nothing for any sine.
   */
  private static double noise(double[] values, double mean) {
    double all = 0;
    double middles = 0;
    double sides = 0;
    double products = 0;
    int count = 0;
    int triples = 0;
    for (int t = 0; t < values.length; t++) {
      double middle = values[t] - mean;
      if (Double.isNaN(middle)) {
        continue;
      }
      all += middle * middle;
      count++;
      if (t > 0 && t + 1 < values.length && !Double.isNaN(values[t - 1] + values[t + 1])) {
        double side = values[t - 1] + values[t + 1] - 2 * mean;
        middles += middle * middle;
        sides += side * side;
        products += middle * side;
        triples++;
      }
    }
    double variance = all / count;
    if (triples < MIN_VALUES || middles == 0) {
      return Math.sqrt(variance);
    }
    double multiple = products / middles;
    double left = (sides - multiple * products) / triples / (2 + multiple * multiple);
    return Math.sqrt(Math.max(left, MIN_NOISE * MIN_NOISE * variance));
  }

  /** Its place among the stream's outputs. */
  int channel() {
    return channel;
  }

  Periodogram spectrum() {
    if (spectrum == null) {
      double[] values = new double[length()];
      Arrays.setAll(values, t -> present(t, t + 1) == 0 ? Double.NaN : sums[t + 1] - sums[t]);
      spectrum = new Periodogram(values);
    }
    return spectrum;
  }

  int length() {
    return sums.length - 1;
  }

  /** One unit of this series, in the channel's own. */
  double unit() {
    return unit;
  }

  double squares() {
    return squares;
  }

  double fourthPowers() {
    return fourthPowers;
  }

  double variance() {
    return squares / present(0, length());
  }

  /** Whether values ever come in a row. If not, filling in the rest would add aliases. */
  boolean hasRuns() {
    for (int t = 3; t <= length(); t++) {
      if (present(t - 3, t) == 3) {
        return true;
      }
    }
    return false;
  }

  /** How many of the steps from one up to another have a value. */
  private int present(int from, int to) {
    return counts[to] - counts[from];
  }

  /**
   * Writes the means of blocks of steps that lead away from an origin. An empty block takes its
   * neighbour's mean, and never one from across the origin, which would pass for predictability.
   *
   * @param direction 1 for the steps from the origin on, or −1 for those before it
   * @param edges the distances at which blocks begin and end, from 0
   * @return false if too much is missing to stand in for: a run of steps, or a third of the blocks
   */
  boolean blockMeans(int origin, int direction, int[] edges, double[] row, int at) {
    int blocks = edges.length - 1;
    int empty = 0;
    int leadingEmpty = 0;
    int near = origin;
    int lastFilled = origin;
    for (int b = 0; b < blocks; b++) {
      int far = origin + direction * edges[b + 1];
      int count = counts[far] - counts[near];
      if (count != 0) {
        row[at + b] = (sums[far] - sums[near]) / count;
        lastFilled = far;
      } else if (++empty > blocks / 3 || Math.abs(far - lastFilled) > MAX_EMPTY_STEPS) {
        return false;
      } else if (leadingEmpty == b) {
        leadingEmpty++;
      } else {
        row[at + b] = row[at + b - 1];
      }
      near = far;
    }
    Arrays.fill(row, at, at + leadingEmpty, row[at + leadingEmpty]);
    return true;
  }
}
