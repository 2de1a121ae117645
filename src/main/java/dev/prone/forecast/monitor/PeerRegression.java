package dev.prone.forecast.monitor;

import dev.prone.regression.SymmetricInverse;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Regresses each of a group of channels on the present values of the others, its <em>peers</em>.
 * One inverse of their fading correlation matrix holds all those regressions.
 */
final class PeerRegression {
  /** A wider stream is split into groups of neighbours, so that the cost stays linear. */
  static final int MAX_CHANNELS = 32;

  private static final int REFRESH_EVERY = 64;
  private static final int ROWS_PER_CHANNEL = 8;
  private static final double RATE = 1.0 / 2000;

  /** On the diagonal, for channels that are exact copies or sums of others. */
  private static final double RIDGE = 1e-4;

  /** A channel has peers if they leave no more than this share of its variance unexplained. */
  private static final double MAX_UNEXPLAINED = 0.25;

  /** A peer matters if its weight is at least this part of the largest. */
  private static final double MATTERS = 0.25;

  /** A peer with no more weight than this may be missing. */
  private static final double DISPENSABLE = 0.05;

  private int size;
  private double[] means;

  /** The lower triangle, by row. */
  private double[] covariances;

  /** As of the last refresh; 0 for a constant. */
  private double[] deviations;

  /** By channel and peer, in deviations; NaN on the diagonal for a channel with no peers. */
  private float[] weights;

  private long rows;

  /** For restoring one. */
  PeerRegression() {
    this(0);
  }

  PeerRegression(int size) {
    this.size = size;
    means = new double[size];
    covariances = new double[size * (size + 1) / 2];
    deviations = new double[size];
    weights = new float[size * size];
    Arrays.fill(weights, Float.NaN);
  }

  int size() {
    return size;
  }

  /**
   * Fills in what its peers make of each channel: NaN if it has none, or one that matters is
   * missing.
   *
   * @param values of the stream's channels, of which the group's begin at {@code first}
   */
  void estimate(double[] values, int first, double[] into) {
    if (rows % REFRESH_EVERY == 0 && rows >= (long) ROWS_PER_CHANNEL * size) {
      refresh();
    }
    double[] standard = new double[size];
    int missing = 0;
    for (int c = 0; c < size; c++) {
      if (Double.isNaN(values[first + c])) {
        missing |= 1 << c;
      } else if (deviations[c] > 0) {
        standard[c] = (values[first + c] - means[c]) / deviations[c];
      }
    }
    for (int c = 0; c < size; c++) {
      double sum = weights[c * size + c];
      if (!Double.isNaN(sum)) {
        for (int peer = 0; peer < size; peer++) {
          sum += weights[c * size + peer] * standard[peer];
        }
      }
      into[first + c] =
          missing != 0 && lacks(c, missing) ? Double.NaN : means[c] + deviations[c] * sum;
    }
  }

  private boolean lacks(int channel, int missing) {
    for (int rest = missing; rest != 0; rest &= rest - 1) {
      if (Math.abs(weights[channel * size + Integer.numberOfTrailingZeros(rest)]) > DISPENSABLE) {
        return true;
      }
    }
    return false;
  }

  /** Learns from a row, in which NaN counts as the channel's mean. */
  void learn(double[] values, int first) {
    double rate = Math.max(RATE, 1.0 / ++rows);
    double[] departures = new double[size];
    for (int c = 0, at = 0; c < size; c++) {
      double value = values[first + c];
      if (rows == 1 || Double.isNaN(means[c])) {
        means[c] = value;
      }
      departures[c] = Double.isNaN(value) ? 0 : value - means[c];
      means[c] += rate * departures[c];
      double weighted = rate * departures[c];
      for (int peer = 0; peer <= c; peer++, at++) {
        covariances[at] = (1 - rate) * (covariances[at] + weighted * departures[peer]);
      }
    }
  }

  private void refresh() {
    Arrays.setAll(deviations, c -> Math.sqrt(covariances[c * (c + 3) / 2]));
    double[] matrix = new double[size * size];
    for (int c = 0, at = 0; c < size; c++) {
      for (int peer = 0; peer <= c; peer++, at++) {
        double scale = deviations[c] * deviations[peer];
        double correlation = scale > Double.MIN_NORMAL ? covariances[at] / scale : 0;
        matrix[c * size + peer] = matrix[peer * size + c] = c == peer ? 1 + RIDGE : correlation;
      }
    }
    boolean solved = SymmetricInverse.invert(matrix, size);
    for (int c = 0; c < size; c++) {
      double unexplained = 1 / matrix[c * size + c];
      for (int peer = 0; peer < size; peer++) {
        weights[c * size + peer] = (float) (-unexplained * matrix[c * size + peer]);
      }
      weights[c * size + c] = solved && unexplained <= MAX_UNEXPLAINED ? 0 : Float.NaN;
    }
  }

  /** The peers that matter to a channel, the weightiest first, as places in the group. */
  List<Integer> peersOf(int channel) {
    double[] sizes = new double[size];
    Arrays.setAll(sizes, peer -> peer == channel ? 0 : Math.abs(weights[channel * size + peer]));
    double least = MATTERS * Arrays.stream(sizes).max().orElse(0);
    return IntStream.range(0, size)
        .filter(peer -> sizes[peer] > least)
        .boxed()
        .sorted(Comparator.comparingDouble(peer -> -sizes[peer]))
        .toList();
  }

  void shift(int channel, double jump) {
    means[channel] += jump;
  }
}
