package dev.prone.format.version1;

import dev.prone.forecast.Time;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers and times in text. What is neither must be told too: it decided what is a channel. */
final class Literals {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?");

  private static final Pattern ISO_8601 =
      Pattern.compile(
          "(?<year>[-+]\\d{4,9}(?=-)|\\d{4})-?"
              + "(?:(?<month>\\d\\d)-?(?<day>\\d\\d)|W(?<week>\\d\\d)-?(?<weekday>\\d)"
              + "|(?<ordinal>\\d{3}))"
              + "(?:[T ](?<hour>\\d\\d)"
              + "(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)?)?"
              + " ?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)? ?(?:Z|UTC|GMT)?(?:\\[(?<zone>[^\\]]+)\\])?",
          Pattern.CASE_INSENSITIVE);

  private Literals() {}

  /** NaN if the text is no decimal number. */
  static double number(String text) {
    String bare = text.strip();
    return NUMBER.matcher(bare).matches() ? Double.parseDouble(bare) : Double.NaN;
  }

  /** Null if the text is no time. */
  static @Nullable Time time(String text) {
    String bare = text.strip();
    double count = number(bare);
    if (count < 1e9) {
      return new Time.Plain(count);
    }
    if (count < 1e20 && bare.length() <= 100) {
      int decimals = count < 1e11 ? 0 : count < 1e14 ? 3 : count < 1e17 ? 6 : 9;
      BigDecimal[] secondsAndNanos =
          new BigDecimal(bare)
              .movePointRight(9 - decimals)
              .setScale(0, RoundingMode.HALF_EVEN)
              .divideAndRemainder(BigDecimal.valueOf(1_000_000_000));
      return new Time.Dated(
          Instant.ofEpochSecond(secondsAndNanos[0].longValue(), secondsAndNanos[1].longValue()));
    }
    Matcher iso = ISO_8601.matcher(bare);
    try {
      return Double.isNaN(count) && iso.matches() ? date(iso) : null;
    } catch (DateTimeException | ArithmeticException notOnTheCalendar) {
      return null;
    }
  }

  private static @Nullable Time date(Matcher iso) {
    ToIntFunction<String> part =
        name -> Integer.parseInt(Objects.requireNonNullElse(iso.group(name), "0"));
    int hour = part.applyAsInt("hour");
    int minute = part.applyAsInt("minute");
    int second = part.applyAsInt("second");
    if (minute > 59 || second > 60 || (hour > 23 && hour + minute + second > 24)) {
      return null;
    }
    int year = part.applyAsInt("year");
    LocalDate day;
    if (iso.group("week") != null) {
      day =
          LocalDate.of(year, 1, 4)
              .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, part.applyAsInt("week"))
              .with(ChronoField.DAY_OF_WEEK, part.applyAsInt("weekday"));
    } else if (iso.group("ordinal") != null) {
      day = LocalDate.ofYearDay(year, part.applyAsInt("ordinal"));
    } else {
      day = LocalDate.of(year, part.applyAsInt("month"), part.applyAsInt("day"));
    }
    String nanos = Objects.requireNonNullElse(iso.group("fraction"), "") + "000000000";
    return new Time.Dated(
        day.atStartOfDay()
            .plusSeconds(3600L * hour + 60L * minute + second)
            .withNano(Integer.parseInt(nanos, 0, 9, 10))
            .atZone(zone(iso))
            .toInstant());
  }

  private static ZoneId zone(Matcher iso) {
    if (iso.group("offset") != null) {
      return ZoneOffset.of(iso.group("offset"));
    }
    boolean utc = iso.group("zone") == null || iso.group().matches("(?si).*Z\\[.*");
    return utc ? ZoneOffset.UTC : ZoneId.of(iso.group("zone"));
  }
}
