package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.forecast.time.TimedRow;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/** The clock on the wall where a stream's sensors are, which its days and weeks follow. */
final class LocalClock {
  private ZoneRules rules;

  /** Seconds that keep the clock from jumping when another zone is set. */
  private double correction;

  // The zone's offset holds from `from` to `until`, and then changes. None of this is saved.
  private double from = Double.NaN;
  private double until;
  private double offset;
  private double change;

  LocalClock(Settings settings, double correction) {
    this.rules = rules(settings);
    this.correction = correction;
  }

  private static ZoneRules rules(Settings settings) {
    return settings.zone().orElse(ZoneOffset.UTC).getRules();
  }

  /** Takes the settings' zone from this time on, which is NaN if there has been no date. */
  void adjust(Settings settings, double time) {
    ZoneRules before = rules;
    rules = rules(settings);
    from = Double.NaN;
    if (!Double.isNaN(time)) {
      Instant now = instant(time);
      correction +=
          before.getOffset(now).getTotalSeconds() - rules.getOffset(now).getTotalSeconds();
    }
  }

  Tick tick(TimedRow row) {
    if (!row.dated()) {
      return Tick.plain(row.step());
    }
    if (!(row.time() >= from && row.time() < until)) {
      Instant now = instant(row.time());
      ZoneOffsetTransition next = rules.nextTransition(now);
      from = row.time();
      offset = rules.getOffset(now).getTotalSeconds();
      until = next == null ? Double.POSITIVE_INFINITY : (double) next.toEpochSecond();
      change = next == null ? 0 : (double) next.getDuration().toSeconds();
    }
    return new Tick(row.time() + offset + correction, row.step(), until - row.time(), change);
  }

  /** The zones' rules end long before an {@link Instant} does. */
  private static Instant instant(double time) {
    return Instant.ofEpochSecond((long) Math.floor(Math.max(-1e15, Math.min(1e15, time))));
  }

  double save() {
    return correction;
  }
}
