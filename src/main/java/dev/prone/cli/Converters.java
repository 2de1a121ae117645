package dev.prone.cli;

import dev.prone.backtest.RowRange;
import dev.prone.forecast.Settings;
import dev.prone.format.config.SettingsFormat;
import dev.prone.support.Durations;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options. */
final class Converters {
  private static final Pattern SIZE = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]+)?) ?([kmg])(i?b)?");

  /** So that a time can be added to the clock in milliseconds. */
  private static final long MAX_DAYS = 1_000_000_000;

  /** Gives settings the value of --horizon. */
  interface Horizon extends UnaryOperator<Settings> {}

  /** The value of an option such as --max-disk. */
  record Size(long bytes) {}

  private Converters() {}

  static CommandLine register(CommandLine commands) {
    return commands
        .registerConverter(Size.class, Converters::size)
        .registerConverter(Duration.class, Converters::time)
        .registerConverter(Horizon.class, Converters::horizon)
        .registerConverter(RowRange.class, Converters::rows);
  }

  private static Size size(String text) {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT).strip());
    if (!size.matches()) {
      throw refusal(text, "size; give one like 512m or 2g");
    }
    long unit = 1024L << (10 * "kmg".indexOf(size.group(2)));
    return new Size(Math.round(Double.parseDouble(size.group(1)) * unit));
  }

  private static Duration time(String text) {
    return Durations.parse(text)
        .filter(time -> time.toDays() <= MAX_DAYS)
        .orElseThrow(() -> refusal(text, "time; give one like " + Durations.EXAMPLES));
  }

  private static Horizon horizon(String text) {
    if (text.matches("[-+]?[0-9]{1,9}")) {
      return settings -> settings.withHorizon(Integer.parseInt(text));
    }
    Optional<Duration> time = Durations.parse(text).filter(ahead -> !ahead.isZero());
    if (time.isEmpty()) {
      throw refusal(
          text, "horizon; give a whole number of steps, or a time like " + Durations.EXAMPLES);
    }
    return settings -> SettingsFormat.checkHorizon(settings.withHorizon(time.get()));
  }

  /** FROM:TO, either of which may be left out. */
  private static RowRange rows(String text) {
    if (text.matches("\\d{0,18}:\\d{0,18}")) {
      String[] ends = text.split(":", -1);
      long from = ends[0].isEmpty() ? 0 : Long.parseLong(ends[0]);
      long to = ends[1].isEmpty() ? RowRange.OPEN : Long.parseLong(ends[1]);
      if (from < to) {
        return new RowRange(from, to);
      }
    }
    throw refusal(text, "range of rows; give FROM:TO with FROM below TO, such as 100:500");
  }

  private static TypeConversionException refusal(String text, String kindAndCure) {
    return new TypeConversionException("'" + text + "' is no " + kindAndCure);
  }
}
