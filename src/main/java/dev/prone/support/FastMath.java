package dev.prone.support;

/**
 * The logarithm and its inverse to about three digits. They are many times as quick as those of
 * {@link StrictMath}, and as much the same on any machine.
 */
@Internal
public final class FastMath {
  private static final double LN_2 = StrictMath.log(2);
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final int FRACTION_BITS = 52;

  private FastMath() {}

  public static double log(double positive) {
    long bits = Double.doubleToRawLongBits(positive) - ONE;
    long power = bits >> FRACTION_BITS;
    double x = Double.longBitsToDouble(bits - (power << FRACTION_BITS) + ONE) - 1;
    return LN_2 * (power + x + x * (1 - x) * (0.4228 - 0.1564 * x));
  }

  /** For exponents of up to 700 either way. */
  public static double exp(double exponent) {
    double octaves = exponent * (1 / LN_2);
    double power = Math.floor(octaves);
    double x = octaves - power;
    return (1 + x - x * (1 - x) * (0.3045 + 0.0782 * x))
        * Double.longBitsToDouble(ONE + ((long) power << FRACTION_BITS));
  }

  /**
   * With a float's digits, so that it is stored in half the room, unless it is out of their range.
   */
  public static double single(double value) {
    double size = Math.abs(value);
    return size > Float.MIN_NORMAL && size < Float.MAX_VALUE ? (float) value : value;
  }
}
