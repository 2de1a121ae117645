package dev.prone.forecast.kind;

import dev.prone.forecast.time.Moment;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When a counter is set back: each hour, day, week or month, or after equal times. */
final class ResetSchedule {
  private static final List<ChronoUnit> CALENDAR =
      List.of(ChronoUnit.HOURS, ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS);

  /** Puts a reset just after a reading that still showed the old total. */
  private static final double INSTANT = 1e-3;

  /** A day with nothing to reset looks like a missed one, so a schedule survives this many. */
  private static final int MISSES = 1;

  private static final double FADES = 0.9;

  /** The last reset, seen or assumed. */
  private double last = Double.NaN;

  /** The name of a {@link ChronoUnit}; empty if resets are {@link #period} apart. */
  private String unit = "";

  private double period = Double.NaN;

  /** How many more resets must keep to it before it is believed. */
  private int wanted = 1;

  private int missed;

  /** Fading sums: of what it read after resets beyond what the time explains, and of its rates. */
  private double surplus;

  private double rates;

  /** The first reset expected after a time; infinity if there is no schedule. */
  double after(double time, @Nullable ZoneId zone) {
    return wanted > 0 ? Double.POSITIVE_INFINITY : candidateAfter(time, zone);
  }

  private double candidateAfter(double time, @Nullable ZoneId zone) {
    if (unit.isEmpty() || zone == null) {
      return period > 0
          ? last + period * (Math.floor((time - last) / period) + 1)
          : Double.POSITIVE_INFINITY;
    }
    ChronoUnit each = ChronoUnit.valueOf(unit);
    ZonedDateTime from = Moment.local(last, zone);
    long count = Math.max(1, each.between(from, Moment.local(time, zone)));
    double next = Moment.seconds(from.plus(count, each));
    return next > time ? next : Moment.seconds(from.plus(count + 1, each));
  }

  /** Takes the first value after the reset just added, and the increment of a step before it. */
  void restartedAt(double value, Moment now, double increment) {
    double rate = increment / now.step();
    if (rate > 0) {
      surplus = FADES * surplus + value - rate * (now.time() - last);
      rates = FADES * rates + rate;
    }
  }

  /**
   * How long before a reset the new count begins: a step, where a day's first reading has one in
   * it.
   */
  double headStart() {
    return rates > 0 ? Math.max(0, surplus / rates) : 0;
  }

  boolean isDue(double from, Moment to) {
    return wanted == 0 && expects(from, to);
  }

  /** With slack for jitter, but less than would let a reset pass for the next reading's. */
  private boolean expects(double from, Moment to) {
    double slack = (to.time() - from) / 4;
    return candidateAfter(Math.max(last, from - slack), to.zone()) <= to.time() + slack;
  }

  /** Takes two readings between which a total above zero was not reset. */
  void passed(double from, Moment to) {
    if (wanted == 0 && after(from, to.zone()) <= to.time() && ++missed > MISSES) {
      wanted = 1;
    }
  }

  /** Takes a reset between two readings, and tells whether it kept to a schedule. */
  boolean add(double from, Moment to) {
    double likely = likeliest(from, to);
    if (expects(from, to)) {
      wanted = Math.max(0, wanted - 1);
      last =
          unit.isEmpty()
              ? likely
              : candidateAfter(Math.max(last, from - (to.time() - from) / 4), to.zone());
    } else {
      guess(from, to, likely);
    }
    missed = 0;
    return wanted == 0;
  }

  private void guess(double from, Moment to, double likely) {
    ZoneId zone = to.zone();
    period = likely - last;
    unit = "";
    wanted = 2;
    if (zone != null && period > 0) {
      for (ChronoUnit each : CALENDAR) {
        double next = Moment.seconds(Moment.local(last, zone).plus(1, each));
        if (Math.abs(next - likely) <= (to.time() - from) / 2) {
          unit = each.name();
          // Two resets on the hour and exactly a day apart are no accident.
          wanted = next == likely && likely != middle(from, to) ? 0 : 1;
        }
      }
    }
    last = likely;
  }

  /** Midnight or a full hour, if one lies between the readings. */
  private static double likeliest(double from, Moment to) {
    ZoneId zone = to.zone();
    if (zone != null) {
      for (ChronoUnit round : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS)) {
        double time = Moment.seconds(Moment.local(to.time(), zone).truncatedTo(round));
        if (time >= from) {
          return time == from ? time + INSTANT : time;
        }
      }
    }
    return middle(from, to);
  }

  private static double middle(double from, Moment to) {
    return (from + to.time()) / 2;
  }
}
