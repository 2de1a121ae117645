package dev.prone.forecast.limit;

import dev.prone.forecast.Time;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Digits;
import dev.prone.support.Durations;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The message of a limit alert. */
final class LimitWording {
  /** Far from any real date, and yet within what the calendar can reckon with. */
  static final double MAX_SECONDS = 1e12;

  private static final double MINUTE = 60;
  private static final double DAY = 86_400;

  private LimitWording() {}

  /** The value is the channel's latest, and the step is the stream's. */
  static String of(LimitStatus status, double value, double step, ZoneId zone) {
    String channel = "'" + status.channel() + "' ";
    String limit = Digits.text(status.limit(), 15);
    if (status.steps() == 0) {
      return channel
          + (status.above() ? "has passed " : "has fallen below ")
          + limit
          + ", and is now at "
          + beside(value, status.limit())
          + ".";
    }
    return channel
        + (status.above() ? "will pass " : "will fall below ")
        + limit
        + " "
        + when(status, step, zone)
        + "."
        + (Double.isNaN(value) ? "" : " It is now at " + beside(value, status.limit()) + ".");
  }

  private static String when(LimitStatus status, double step, ZoneId zone) {
    String steps = Digits.counted(status.steps(), "step");
    if (status.expected() instanceof Time.Dated dated) {
      ZonedDateTime local = dated.instant().atZone(zone);
      String left = Durations.roughly(status.timeLeft());
      if (step > 0.9 * DAY) {
        return "on about " + format(local, "d MMMM uuuu") + ", in " + left;
      }
      String clock =
          format(local, status.timeLeft() < 10 * MINUTE && step < MINUTE ? "HH:mm:ss" : "HH:mm");
      String where = zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
      return "at about %s, in %s (%s, %s)".formatted(clock, left, format(local, "d MMMM"), where);
    }
    Time expected = status.expected();
    return expected == null
        ? "in about " + steps
        : "at about " + beside(expected.value(), expected.value() - step) + ", in " + steps;
  }

  private static String format(ZonedDateTime time, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
  }

  /** With just the digits that show its distance from another. */
  private static String beside(double value, double other) {
    double digits = 2 + StrictMath.log10(Math.abs(value / (value - other)));
    return Digits.text(value, Math.max(3, Math.min(15, (int) digits)));
  }
}
