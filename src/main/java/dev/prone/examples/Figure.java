package dev.prone.examples;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * One measured number, or a few, and what the paper says of it.
 *
 * @param key its name in JSON
 * @param paper empty where the paper says nothing
 * @param digits how many are worth printing
 */
record Figure(String key, String label, String paper, int digits, double[] values) {
  static Figure rough(String key, String label, String paper, double... values) {
    return new Figure(key, label, paper, 3, values);
  }

  static Figure precise(String key, String label, String paper, double... values) {
    return new Figure(key, label, paper, 8, values);
  }

  String text() {
    return Arrays.stream(values).mapToObj(this::text).collect(Collectors.joining(", "));
  }

  private String text(double value) {
    if (!Double.isFinite(value)) {
      return "not finite";
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return Math.abs(exponent) < 4
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
