package dev.prone.support;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers with only so many significant digits. */
@Internal
public final class Digits {
  private Digits() {}

  public static double round(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return value;
    }
    int decimals = digits - 1 - (int) Math.floor(StrictMath.log10(Math.abs(value)));
    // Up to there a power of ten is exact, so the quotient is the nearest double to the decimal.
    double unit = StrictMath.pow(10, decimals);
    return decimals >= 0 && decimals <= 22 && digits <= 15
        ? Math.rint(value * unit) / unit
        : rounded(value, digits).doubleValue();
  }

  /** With no trailing zeros, and an exponent only far from 1. A dash for what is not finite. */
  public static String text(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = rounded(value, digits);
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -6 && exponent < 16
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** Such as "1 row" or "2 rows". */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static BigDecimal rounded(double value, int digits) {
    return BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
  }
}
