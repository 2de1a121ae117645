package dev.prone.recording.table;

import dev.prone.recording.time.Day;
import dev.prone.recording.time.Stamp;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/** Puts together a time that is spread over several columns. */
final class TimeParts {
  interface Stamps {
    /** Null if the row has none that can be read. */
    @Nullable Stamp of(Row row);
  }

  private TimeParts() {}

  /** With no month, the day is that of the year. With no day, it is the first of the month. */
  static Stamps date(Column year, @Nullable Column month, @Nullable Column day) {
    return row -> {
      double years = row.number(year);
      double days = day == null ? 1 : row.number(day);
      if (!(years >= 0 && years < 10_000 && days >= 1)) {
        return null;
      }
      Year full = Year.of(Day.fullYear((int) years));
      Day date;
      if (month == null) {
        date = days <= full.length() ? Day.of(full.atDay((int) days)) : null;
      } else {
        double months = row.number(month);
        String name = Double.isNaN(months) ? row.cell(month) : "" + (int) months;
        date = name.isEmpty() ? null : Day.parse(full + "-" + name + "-" + (int) days);
      }
      return date == null ? null : new Stamp(date, Stamp.NO_CLOCK, "");
    };
  }

  /** Hours, 1830, 183000, or a spreadsheet's fraction of a day. */
  static boolean couldBeHours(Column column) {
    NumberTrend numbers = column.numbers();
    return column.holdsNumbers() && (numbers.isWithin(0, 24) || numbers.isWholeWithin(0, 240_000));
  }

  static Stamps clock(Column hour, @Nullable Column minute, @Nullable Column second) {
    return row -> {
      double seconds = seconds(row.number(hour), hour);
      seconds += minute == null ? 0 : 60 * row.number(minute);
      seconds += second == null ? 0 : row.number(second);
      return seconds >= 0 && seconds <= 86_400
          ? new Stamp(null, Math.round(seconds * 1e3) * 1_000_000, "")
          : null;
    };
  }

  private static double seconds(double value, Column hour) {
    NumberTrend all = hour.numbers();
    if (all.max() > 2400) {
      return sexagesimal(Math.floor(value / 100)) * 60 + value % 100;
    } else if (all.max() > 24 || (all.isWrittenWhole() && hour.first().length() == 4)) {
      return sexagesimal(value) * 60;
    } else if (all.hasLongFractions()) {
      return Math.rint(value * (all.max() <= 1 ? 86_400 : 3600));
    }
    // 18.30 is half past six, but 18.5 and 18.75 are decimal hours.
    boolean dotted =
        all.isFractional()
            && hour.first().matches("\\d\\d?\\.\\d\\d")
            && !all.passesSixtyHundredths();
    return dotted ? sexagesimal(Math.rint(value * 100)) * 60 : value * 3600;
  }

  /** 1830 is 18 × 60 + 30. */
  private static double sexagesimal(double digits) {
    return digits % 100 < 60 ? Math.floor(digits / 100) * 60 + digits % 100 : Double.NaN;
  }

  static Stamps join(Stamps dates, @Nullable Stamps clocks) {
    return row -> {
      Stamp date = dates.of(row);
      Stamp clock = clocks == null ? date : clocks.of(row);
      return date == null || date.day() == null || clock == null
          ? null
          : new Stamp(date.day(), clock.nanos(), clock.zone());
    };
  }
}
