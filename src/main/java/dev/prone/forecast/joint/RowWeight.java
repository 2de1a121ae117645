package dev.prone.forecast.joint;

/** Weighs down a row that is far larger than those before it, so that no one event sets a fit. */
final class RowWeight {
  private static final double RATE = 0.01;

  /** No row raises the typical square by more than one this many times as large would. */
  private static final double CLIP = 25;

  /** Beside a row this many times as large, the past was at rest and is no yardstick. */
  private static final double WAKING = 1e12;

  private final double large;
  private double typical;

  /** Rows up to {@code large} times the typical square count in full. */
  RowWeight(double large) {
    this.large = large;
  }

  /** The weight of the next row, which has this square. */
  double of(double square) {
    if (!(WAKING * typical > square)) {
      typical = square;
      return 1;
    }
    double weight = square > large * typical ? large * typical / square : 1;
    typical += RATE * (Math.min(square, CLIP * typical) - typical);
    return weight;
  }

  double save() {
    return typical;
  }

  static RowWeight restore(double large, double saved) {
    RowWeight weight = new RowWeight(large);
    weight.typical = saved;
    return weight;
  }
}
