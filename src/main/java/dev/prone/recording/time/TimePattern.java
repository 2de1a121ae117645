package dev.prone.recording.time;

import dev.prone.format.input.TimeSpellings;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import org.jspecify.annotations.Nullable;

/** Reads times by the user's own pattern. */
public final class TimePattern {
  private final String pattern;
  private final DateTimeFormatter formatter;

  /** Refuses a pattern that does not read the example. */
  public TimePattern(String pattern, String example) {
    this.pattern = pattern;
    try {
      formatter = TimeSpellings.formatter(pattern);
    } catch (IllegalArgumentException e) {
      throw new Refusal(
          "--time-format %s is no pattern. Give plain, epoch, excel or a pattern such as"
              + " 'dd.MM.yyyy HH:mm'.",
          Remarks.quote(pattern));
    }

    if (parse(example) == null) {
      throw new Refusal(
          "The time %s does not match --time-format %s. Write yyyy, MM, dd, HH, mm and ss for its"
              + " parts.",
          Remarks.quote(example), Remarks.quote(pattern));
    }
  }

  public @Nullable Stamp parse(String text) {
    try {
      TemporalAccessor parts = formatter.parse(text);
      LocalDate date = parts.query(TemporalQueries.localDate());
      LocalTime clock = parts.query(TemporalQueries.localTime());
      ZoneId zone = parts.query(TemporalQueries.zone());
      // An hh with no AM or PM gives no time, which must not pass for midnight.
      if (clock == null && (date == null || pattern.contains("h"))) {
        return null;
      }
      return new Stamp(
          date == null ? null : Day.of(date),
          clock == null ? Stamp.NO_CLOCK : clock.toNanoOfDay(),
          zone == null ? "" : zone.getId());
    } catch (DateTimeException e) {
      return null;
    }
  }
}
