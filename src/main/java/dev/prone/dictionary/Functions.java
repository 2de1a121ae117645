package dev.prone.dictionary;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** What expressions may use. StrictMath gives the same bits on every machine; Math need not. */
final class Functions {
  static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "π", Math.PI, "e", Math.E);

  static final Map<String, DoubleBinaryOperator> SUMS =
      Map.of("+", (a, b) -> a + b, "-", (a, b) -> a - b);

  static final Map<String, DoubleBinaryOperator> PRODUCTS =
      Map.of("*", (a, b) -> a * b, "/", (a, b) -> a / b, "%", Functions::mod);

  static final Map<String, DoubleUnaryOperator> OF_ONE =
      Map.ofEntries(
          entry("sin", StrictMath::sin),
          entry("cos", StrictMath::cos),
          entry("tan", StrictMath::tan),
          entry("asin", StrictMath::asin),
          entry("acos", StrictMath::acos),
          entry("atan", StrictMath::atan),
          entry("sinh", StrictMath::sinh),
          entry("cosh", StrictMath::cosh),
          entry("tanh", StrictMath::tanh),
          entry("exp", StrictMath::exp),
          entry("expm1", StrictMath::expm1),
          entry("log", StrictMath::log),
          entry("ln", StrictMath::log),
          entry("log1p", StrictMath::log1p),
          entry("log2", x -> StrictMath.log(x) / StrictMath.log(2)),
          entry("log10", StrictMath::log10),
          entry("sqrt", StrictMath::sqrt),
          entry("cbrt", StrictMath::cbrt),
          entry("abs", StrictMath::abs),
          entry("sign", StrictMath::signum),
          entry("floor", StrictMath::floor),
          entry("ceil", StrictMath::ceil),
          entry("round", StrictMath::rint));

  static final Map<String, DoubleBinaryOperator> OF_TWO =
      Map.of(
          "min", StrictMath::min,
          "max", StrictMath::max,
          "atan2", StrictMath::atan2,
          "hypot", StrictMath::hypot,
          "pow", Functions::power,
          "mod", Functions::mod);

  static final List<String> NAMES =
      Stream.concat(OF_ONE.keySet().stream(), OF_TWO.keySet().stream()).sorted().toList();

  /** Up to this whole power, multiplying is much the quicker, and equals the monomial's bits. */
  private static final int MULTIPLIED = 16;

  private Functions() {}

  static double power(double base, double exponent) {
    if (exponent < 0 || exponent > MULTIPLIED || exponent != Math.rint(exponent)) {
      return StrictMath.pow(base, exponent);
    }
    double product = 1;
    for (int i = 0; i < exponent; i++) {
      product *= base;
    }
    return product;
  }

  /** With the sign of the divisor, as suits angles and times of day. */
  private static double mod(double value, double divisor) {
    return value - divisor * Math.floor(value / divisor);
  }
}
