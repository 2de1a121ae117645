package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;

/** What one channel has read so far, in the few numbers that scoring needs. */
final class ChannelReadings {
  /** A counter that falls by less than this share of its value has only stepped back. */
  private static final double RESET_FALL = 0.1;

  /**
   * Running sums. Two of them give the mean of the readings between, so no reading is kept.
   *
   * @param sum of the differences from the first value, so that a constant's mean is exact
   * @param rounding what {@code sum} has lost, so that one huge value spoils no later mean
   * @param resets as if it were a counter
   */
  record Totals(long count, double sum, double rounding, double sine, double cosine, long resets) {}

  private final SeasonalNaive seasonalNaive = new SeasonalNaive();
  private double first = Double.NaN;
  private double last = Double.NaN;
  private double beforeReset = Double.NaN;
  private long count;
  private double sum;
  private double rounding;
  private double sine;
  private double cosine;
  private long resets;

  void add(double value, ChannelKind kind) {
    boolean fell = last - value > RESET_FALL * Math.abs(last);
    // The leap back from a false zero is no more to be foreseen than the fall.
    boolean cameBack = last < beforeReset / 2 && value >= beforeReset;
    resets += fell || cameBack ? 1 : 0;
    beforeReset = fell ? last : cameBack ? Double.NaN : beforeReset;
    last = value;
    first = count++ == 0 ? value : first;
    double term = value - first;
    double total = sum + term;
    rounding += Math.abs(sum) >= Math.abs(term) ? (sum - total) + term : (term - total) + sum;
    sum = total;
    if (kind.type() == ChannelKind.Type.ANGLE) {
      sine += Math.sin(2 * Math.PI * term / kind.turn());
      cosine += Math.cos(2 * Math.PI * term / kind.turn());
    }
  }

  /** NaN before the first. */
  double last() {
    return last;
  }

  SeasonalNaive seasonalNaive() {
    return seasonalNaive;
  }

  long resets() {
    return resets;
  }

  Totals totals() {
    return new Totals(count, sum, rounding, sine, cosine, resets);
  }

  /** Of the readings that came after those totals, or NaN if none did; of angles, on the circle. */
  double meanSince(Totals then, ChannelKind kind) {
    if (count == then.count) {
      return Double.NaN;
    }
    if (kind.type() == ChannelKind.Type.ANGLE) {
      double turns = Math.atan2(sine - then.sine, cosine - then.cosine) / (2 * Math.PI);
      return kind.onCircle(first + turns * kind.turn());
    }
    return first + ((sum - then.sum) + (rounding - then.rounding)) / (count - then.count);
  }
}
