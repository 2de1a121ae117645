package dev.prone.forecast;

/** Weighs down a row that is far larger than those before it, so that no one event sets a fit. */
final class RowWeight {
  private static final double LARGE = 4;
  private static final double RATE = 0.01;
  private static final double POWER = 1;

  double typical;

  /** The weight of a row with this mean square. */
  double of(double square) {
    if (!(typical > 1e-12 * square)) {
      typical = square;
      return 1;
    }
    double weight = square > LARGE * typical ? Math.pow(LARGE * typical / square, POWER) : 1;
    typical += RATE * (Math.min(square, 25 * typical) - typical);
    return weight;
  }
}
