package dev.prone.forecast.monitor;

/**
 * The logarithm and its inverse, exact at powers of two and straight between them, so within 6%.
 * They are many times as quick as those of {@link StrictMath}, and as much the same on any machine.
 */
final class RoughLog {
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final double PER_BIT = StrictMath.log(2) / (1L << 52);
  private static final double BITS = 1 / PER_BIT;

  private RoughLog() {}

  static double log(double positive) {
    return (double) (Double.doubleToRawLongBits(positive) - ONE) * PER_BIT;
  }

  /** For exponents of up to 700 either way. */
  static double exp(double exponent) {
    return Double.longBitsToDouble(ONE + (long) (exponent * BITS));
  }
}
