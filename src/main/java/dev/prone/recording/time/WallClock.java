package dev.prone.recording.time;

import dev.prone.forecast.Time;
import dev.prone.format.input.RepeatedHour;
import dev.prone.recording.DateOrder;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a clock on the wall showed into times, through midnight and the end of summer time.
 */
public final class WallClock {
  private final DateOrder order;
  private final @Nullable ZoneId zone;
  private final Map<List<String>, RepeatedHour> hours = new HashMap<>();
  private final Map<List<String>, Long> elapsed = new HashMap<>();
  private String lastZoneText = "";
  private @Nullable ZoneId lastZone;

  /** The zone is that of the stamps that name none, or null for UTC. */
  public WallClock(DateOrder order, @Nullable ZoneId zone) {
    this.order = order;
    this.zone = zone;
  }

  /**
   * Null if there is no such date. A stamp has no date only in a file that has none.
   *
   * @param series tells the stamps of one sensor from those of others
   */
  public @Nullable Time time(Stamp stamp, List<String> series, long line) {
    if (stamp.day() == null) {
      return sinceFirstMidnight(stamp.nanos(), series);
    }
    LocalDate date = stamp.day().in(order);
    if (date == null) {
      return null;
    }
    LocalDateTime local = date.atStartOfDay().plusNanos(Math.max(stamp.nanos(), 0));
    return time(local.atZone(zone(stamp.zone(), line)), series);
  }

  /** An hour comes twice in autumn, so the series' earlier times must tell which is meant. */
  public Time time(ZonedDateTime local, List<String> series) {
    if (local.getZone() instanceof ZoneOffset) {
      return new Time.Dated(local.toInstant());
    }
    RepeatedHour hour = hours.computeIfAbsent(series, any -> new RepeatedHour());
    return new Time.Dated(
        hour.choose(local.toInstant(), local.withLaterOffsetAtOverlap().toInstant(), null));
  }

  private Time sinceFirstMidnight(long nanos, List<String> series) {
    long before = elapsed.getOrDefault(series, nanos);
    long now = nanos < Stamp.DAY ? before / Stamp.DAY * Stamp.DAY + nanos : nanos;
    now += before - now > Stamp.DAY / 2 ? Stamp.DAY : 0;
    elapsed.put(series, now);
    return new Time.Plain(now / 1e9);
  }

  private ZoneId zone(String text, long line) {
    if (!text.equals(lastZoneText)) {
      lastZoneText = text;
      lastZone = Zones.parse(text);
    }
    // China, too, calls its time CST.
    if (lastZone != null && !(zone != null && text.equals("CST"))) {
      return lastZone;
    }
    if (zone == null && !text.isEmpty()) {
      throw new Refusal(
          "The time zone %s on line %s is unknown or ambiguous. Give --zone, such as Asia/Kolkata or +05:30.",
          Remarks.quote(text), line);
    }
    return zone == null ? ZoneOffset.UTC : zone;
  }
}
