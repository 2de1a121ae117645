package dev.prone.cli;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values with a unit. */
final class Quantities {
  private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]+)?) ?([a-z]+)");

  private Quantities() {}

  /** Bytes, as in 512m or 2GB. */
  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      String unit = text.toLowerCase(Locale.ROOT).replaceFirst("i?b$", "");
      return scaled(
          unit,
          Map.of("k", 1L << 10, "m", 1L << 20, "g", 1L << 30),
          "'" + text + "' is no size; give one like 512m or 2g");
    }
  }

  /** A time, as in 90s or 30d. */
  static final class Span implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Map<String, Long> millis =
          Map.of("s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
      return Duration.ofMillis(
          scaled(text, millis, "'" + text + "' is no time; give one like 90s, 15m, 12h or 30d"));
    }
  }

  private static long scaled(String text, Map<String, Long> units, String otherwise) {
    Matcher quantity = QUANTITY.matcher(text.strip());
    Long unit = quantity.matches() ? units.get(quantity.group(2)) : null;
    if (unit == null) {
      throw new TypeConversionException(otherwise);
    }
    return Math.round(Double.parseDouble(quantity.group(1)) * unit);
  }
}
