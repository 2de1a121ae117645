package dev.prone.cli;

import dev.prone.support.Durations;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Option values with a unit. */
final class Quantities {
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]+)?) ?([kmg])");

  /** So that a time can be added to the clock in milliseconds. */
  private static final long MAX_DAYS = 1_000_000_000;

  private Quantities() {}

  /** Bytes, as in 512m or 2GB. */
  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      String bare = text.toLowerCase(Locale.ROOT).replaceFirst("i?b$", "");
      Matcher size = SIZE.matcher(bare.strip());
      if (!size.matches()) {
        throw new TypeConversionException("'" + text + "' is no size; give one like 512m or 2g");
      }
      long unit = 1024L << (10 * "kmg".indexOf(size.group(2)));
      return Math.round(Double.parseDouble(size.group(1)) * unit);
    }
  }

  /** A time, as in 90s or 30d. */
  static final class Span implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return Durations.parse(text)
          .filter(time -> time.toDays() <= MAX_DAYS)
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is no time; give one like " + Durations.EXAMPLES));
    }
  }
}
