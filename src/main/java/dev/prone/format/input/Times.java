package dev.prone.format.input;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.support.Internal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a record's time: ISO 8601, an epoch count or a plain number. */
@Internal
public final class Times {
  /** Numbers from here on are counted from the epoch. */
  public static final double FIRST_EPOCH = 1e9;

  static final double LAST_EPOCH = 1e20;
  private static final long BILLION = 1_000_000_000;
  private static final int[] POWERS_OF_TEN = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
  };

  private static final Pattern ISO =
      Pattern.compile(
          """
          (?<year>[-+]\\d{4,9}(?=-)|\\d{4}) -?
          (?: (?<month>\\d\\d) -? (?<day>\\d\\d) | W(?<week>\\d\\d) -? (?<weekday>\\d)
            | (?<ordinal>\\d{3}) )
          (?: [T\\ ] (?<hour>\\d\\d)
              (?: :? (?<minute>\\d\\d) (?: :? (?<second>\\d\\d) (?:[.,](?<fraction>\\d+))? )? )? )?
          \\ ? (?<offset>[-+]\\d\\d(?::?\\d\\d)?)? \\ ? (?:Z|UTC|GMT)? (?:\\[(?<zone>[^\\]]+)\\])?
          """,
          Pattern.COMMENTS | Pattern.CASE_INSENSITIVE);

  private Times() {}

  /** Null if the text is a plain number, or no time at all. */
  public static @Nullable Time dated(String text) {
    try {
      return parse(text) instanceof Time.Dated date ? date : null;
    } catch (RejectedException noTime) {
      return null;
    }
  }

  /** Reads any spelling. With no zone, the time is UTC. */
  public static Time parse(String text) {
    return parse(text, ZoneOffset.UTC);
  }

  /** The same, where a time with no zone is in this one. */
  public static Time parse(String text, ZoneId zone) {
    try {
      Instant usual = zone.equals(ZoneOffset.UTC) ? usual(text) : null;
      if (usual != null) {
        return new Time.Dated(usual);
      }
      String bare = text.strip();
      if (!bare.isEmpty()
          && Numbers.afterDigits(bare, 0) == bare.length()
          && bare.length() <= (bare.charAt(0) < '9' ? 19 : 18)) {
        return of(Long.parseLong(bare));
      }
      double number = Numbers.parse(bare);
      if (Double.isNaN(number)) {
        return new Time.Dated(iso(bare, zone));
      }
      return number < FIRST_EPOCH ? plain(number) : epoch(bare, number);
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      throw bad(text);
    }
  }

  /** Whether it counts to a date between 2001 and 2100, in any of the four units. */
  static boolean isRecentEpoch(double count) {
    double seconds = count / POWERS_OF_TEN[decimals(count)];
    return seconds >= FIRST_EPOCH && seconds < 4.1e9;
  }

  private static Time of(long count) {
    if (count < FIRST_EPOCH) {
      return new Time.Plain((double) count);
    }
    int perSecond = POWERS_OF_TEN[decimals((double) count)];
    long nanos = count % perSecond * (BILLION / perSecond);
    return new Time.Dated(Instant.ofEpochSecond(count / perSecond, nanos));
  }

  static Time plain(double value) {
    if (!Double.isFinite(value)) {
      throw bad(Double.toString(value));
    }
    return new Time.Plain(value);
  }

  static RejectedException bad(String text) {
    return new RejectedException(
        Reason.BAD_TIME,
        "The time "
            + Rejections.quote(text)
            + " cannot be read. Send ISO 8601 such as 2026-03-01T12:00:00Z, or a number.");
  }

  /** From the digits, since a double holds too few of them. */
  private static Time epoch(String digits, double count) {
    if (count >= LAST_EPOCH || digits.length() > 100) {
      throw bad(digits);
    }
    BigDecimal seconds =
        new BigDecimal(digits).movePointLeft(decimals(count)).setScale(9, RoundingMode.HALF_EVEN);
    long nanos = seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue();
    return new Time.Dated(Instant.ofEpochSecond(seconds.longValue(), nanos));
  }

  /** Tells s, ms, µs and ns apart, for any date from 2001 to 5138. */
  private static int decimals(double count) {
    return count < 1e11 ? 0 : count < 1e14 ? 3 : count < 1e17 ? 6 : 9;
  }

  /** Reads 2026-03-01T12:00:00[.123][Z] without the cost of a pattern, or gives null. */
  public static @Nullable Instant usual(String text) {
    int end = text.endsWith("Z") ? text.length() - 1 : text.length();
    if (end < 19 || end == 20 || end > 29) {
      return null;
    }
    for (int i = 0; i < end; i++) {
      char c = text.charAt(i);
      char shape = "0000-00-00T00:00:00.000000000".charAt(i);
      if (shape == '0' ? c < '0' || c > '9' : c != shape && !(shape == 'T' && c == ' ')) {
        return null;
      }
    }
    int hour = digits(text, 11, 13);
    int minute = digits(text, 14, 16);
    int second = digits(text, 17, 19);
    if (hour > 23 || minute > 59 || second > 59) {
      return null;
    }
    LocalDate date;
    try {
      date = LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
    } catch (DateTimeException e) {
      return null;
    }
    int nanos = end > 19 ? digits(text, 20, end) * POWERS_OF_TEN[29 - end] : 0;
    return Instant.ofEpochSecond(
        date.toEpochDay() * 86_400 + hour * 3600L + minute * 60L + second, nanos);
  }

  private static int digits(String text, int from, int to) {
    int value = 0;
    for (int i = from; i < to; i++) {
      value = value * 10 + text.charAt(i) - '0';
    }
    return value;
  }

  private static Instant iso(String text, ZoneId otherwise) {
    Matcher parts = ISO.matcher(text);
    if (!parts.matches()) {
      throw bad(text);
    }
    int hour = field(parts, "hour");
    int minute = field(parts, "minute");
    int second = field(parts, "second");
    // ISO 8601 allows 24:00 and a leap second.
    if (minute > 59 || second > 60 || (hour > 23 && hour + minute + second > 24)) {
      throw bad(text);
    }
    String fraction = parts.group("fraction") == null ? "" : parts.group("fraction");
    LocalDateTime local =
        date(parts)
            .atStartOfDay()
            .plusSeconds(hour * 3600L + minute * 60L + second)
            .withNano(digits(fraction + "000000000", 0, 9));
    return local.atZone(zone(parts, otherwise)).toInstant();
  }

  private static LocalDate date(Matcher parts) {
    int year = field(parts, "year");
    if (parts.group("week") != null) {
      return LocalDate.of(year, 1, 4)
          .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, field(parts, "week"))
          .with(ChronoField.DAY_OF_WEEK, field(parts, "weekday"));
    }
    return parts.group("ordinal") != null
        ? LocalDate.ofYearDay(year, field(parts, "ordinal"))
        : LocalDate.of(year, field(parts, "month"), field(parts, "day"));
  }

  private static ZoneId zone(Matcher parts, ZoneId otherwise) {
    if (parts.group("offset") != null) {
      return ZoneOffset.of(parts.group("offset"));
    }
    String text = parts.group().toUpperCase(Locale.ROOT);
    if (parts.group("zone") == null) {
      return text.endsWith("Z") || text.endsWith("UTC") || text.endsWith("GMT")
          ? ZoneOffset.UTC
          : otherwise;
    }
    return text.contains("Z[") ? ZoneOffset.UTC : ZoneId.of(parts.group("zone"));
  }

  private static int field(Matcher parts, String name) {
    return parts.group(name) == null ? 0 : Integer.parseInt(parts.group(name));
  }
}
