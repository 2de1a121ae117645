package dev.prone.recording.table;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Time;
import dev.prone.format.input.Numbers;
import dev.prone.format.input.Times;
import dev.prone.recording.Remarks;
import dev.prone.recording.time.Day;
import dev.prone.recording.time.Stamp;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a time that is written as a number counts. */
public enum NumericTime {
  /** Anything at all, such as the time of a simulation. */
  PLAIN,
  /** Seconds, or a fraction of one that its size tells, since 1970. */
  EPOCH,
  /** Days since 1900, as spreadsheets count. */
  EXCEL,
  /** The digits of a date, as in 202403110015. */
  COMPACT;

  private static final LocalDate EXCEL_ORIGIN = LocalDate.of(1899, 12, 30);

  static boolean isKind(String format) {
    return Set.of("plain", "epoch", "excel").contains(format);
  }

  static NumericTime of(Column column, @Nullable String format, Remarks remarks) {
    if (format != null) {
      return valueOf(format.toUpperCase(Locale.ROOT));
    }
    NumberTrend numbers = column.numbers();
    if (IntStream.of(8, 10, 12, 14).anyMatch(digits -> isCompact(column, digits))) {
      return COMPACT;
    }
    if (numbers.first() >= Times.FIRST_EPOCH
        || (numbers.min() > 1e7
            && (numbers.max() >= Times.FIRST_EPOCH || column.is(Vocabulary.EPOCH)))) {
      return EPOCH;
    }
    String name = Remarks.quote(column.name());
    // From 1982 to 2064, and not if the name gives a unit.
    if (numbers.isWithin(30_000, 60_000) && column.name().matches("[\\p{L} _/]+")) {
      if (column.is(Vocabulary.DATE) || numbers.hasLongFractions()) {
        remarks.say(
            "Read %s as a spreadsheet's dates. If it is not, give --time-format plain.", name);
        return EXCEL;
      }
      remarks.say(
          "Read %s as plain numbers. For a spreadsheet's dates, give --time-format excel.", name);
    }
    return PLAIN;
  }

  /** Whether it ends between 2001 and 2100, in any of the four units, and spans under 30 years. */
  static boolean isEpoch(Column column) {
    double last = column.numbers().max();
    double unit = Math.pow(1000, Math.floor(Math.log10(last / 1e9) / 3));
    return unit >= 1
        && unit <= 1e9
        && last / unit < 4.1e9
        && column.numbers().isOneWay()
        && (column.isNamed() || last - column.numbers().min() < 1e9 * unit);
  }

  static boolean isPlain(Column column) {
    return column.holdsNumbers()
        && column.numbers().max() < Times.FIRST_EPOCH
        && !isCompactDay(column);
  }

  static boolean isCompactDay(Column column) {
    return isCompact(column, 8);
  }

  private static boolean isCompact(Column column, int digits) {
    double scale = Math.pow(10, digits - 4);
    NumberTrend numbers = column.numbers();
    return column.first().length() == digits
        && numbers.isWholeWithin(1900 * scale, 2100 * scale)
        && COMPACT.stamp(column.first()) != null
        && COMPACT.stamp("" + (long) numbers.max()) != null;
  }

  /** Whether it gives stamps, which a zone must place, and not times. */
  boolean isOnTheWall() {
    return this == EXCEL || this == COMPACT;
  }

  @Nullable Stamp stamp(String cell) {
    if (this == COMPACT) {
      return Stamp.parse(cell);
    }
    double days = Numeral.valueOf(cell);
    if (!(days >= 0 && days < 1e6)) {
      return null;
    }
    // Exports round the fraction, so a time within its last digit of a whole second is that second.
    double exact = days * 86_400;
    int decimals = Math.max(BigDecimal.valueOf(days).scale(), 5);
    boolean whole = Math.abs(exact - Math.rint(exact)) <= 86_400 * Math.pow(10, -decimals);
    long millis = Math.round((whole ? Math.rint(exact) : exact) * 1000);
    LocalDate date = EXCEL_ORIGIN.plusDays(millis / 86_400_000);
    return new Stamp(Day.of(date), millis % 86_400_000 * 1_000_000, "");
  }

  public @Nullable Time time(String cell) {
    double value = Numeral.valueOf(cell);
    if (!Double.isFinite(value)) {
      return null;
    } else if (this == PLAIN) {
      return new Time.Plain(value);
    } else if (value < Times.FIRST_EPOCH) {
      return new Time.Dated(Instant.ofEpochMilli(Math.round(value * 1000)));
    }
    try {
      return Times.parse(Double.isNaN(Numbers.parse(cell)) ? Double.toString(value) : cell);
    } catch (RejectedException e) {
      return null;
    }
  }
}
