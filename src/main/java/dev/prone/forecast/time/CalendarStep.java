package dev.prone.forecast.time;

import dev.prone.forecast.Time;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Notices steps that follow the calendar: months, working days, or days of a local clock. */
final class CalendarStep {
  private static final double DAY = 86_400;
  private static final double MONTH = 365.25 / 12 * DAY;

  /** A sender on a local clock that PRONE was not told of moves by an hour twice a year. */
  private static final double SLACK = 3600;

  /** Weeks in a row without a reading on a weekday: with its neighbour a weekend, or alone. */
  private static final int WEEKEND = 2;

  private static final int LONE_DAY_OFF = 4;

  private int months;

  /** The day of the month, which a shorter month cuts to its last. */
  private int day;

  private int localDays;

  /** By day of the week, how many times in a row it was skipped. */
  private long[] skipped = new long[7];

  /** Counts only working days, in seconds; NaN while there are no days off. */
  private double workingTime = Double.NaN;

  /** Whether readings so far apart can be steps of the calendar. */
  static boolean suits(double step) {
    return step > 0.9 * DAY && step < 100 * 12 * MONTH;
  }

  /** Takes two readings in a row, and returns the working days between them, or -1 if all are. */
  int add(ZonedDateTime from, ZonedDateTime to, double step, boolean findDaysOff) {
    double interval = Moment.seconds(to) - Moment.seconds(from);
    long whole = Math.round(interval / MONTH);
    boolean sameDay =
        isNear(from.plusMonths(whole), to)
            || (isMonthEnd(from) && to.getDayOfMonth() >= from.getDayOfMonth());
    int meant = day >= to.getDayOfMonth() ? day : isMonthEnd(from) ? 31 : from.getDayOfMonth();
    day = isMonthEnd(to) ? Math.max(meant, to.getDayOfMonth()) : to.getDayOfMonth();
    boolean monthly =
        whole > 0 && sameDay && Math.abs(step / MONTH - Math.rint(step / MONTH)) < 0.1;
    months = monthly ? (int) Math.round(step / MONTH) : 0;

    int days = (int) Math.round(step / DAY);
    boolean local =
        to.toLocalTime().equals(from.toLocalTime())
            && Math.abs(step / DAY - days) < 0.05
            && (localDays > 0
                || to.toLocalTime().equals(LocalTime.MIDNIGHT)
                || !to.getOffset().equals(from.getOffset()));
    localDays = local ? days : 0;
    if (findDaysOff && Math.abs(step / DAY - 1) < 0.05) {
      return workingDays(from, to);
    }
    Arrays.fill(skipped, 0);
    workingTime = Double.NaN;
    return -1;
  }

  private static boolean isNear(ZonedDateTime one, ZonedDateTime other) {
    return Math.abs(Moment.seconds(one) - Moment.seconds(other)) <= SLACK;
  }

  private static boolean isMonthEnd(ZonedDateTime time) {
    return time.getDayOfMonth() == time.toLocalDate().lengthOfMonth();
  }

  private int workingDays(ZonedDateTime from, ZonedDateTime to) {
    long days = ChronoUnit.DAYS.between(from.toLocalDate(), to.toLocalDate());
    for (int each = 1; each < days && days <= Resampler.MAX_STEPS; each++) {
      skipped[(weekday(from) + each) % 7]++;
    }
    skipped[weekday(to)] = 0;
    if (workingDays(from, 7) == 7) {
      workingTime = Double.NaN;
      return -1;
    }
    long working = Math.max(1, workingDays(from, days));
    workingTime = (Double.isNaN(workingTime) ? Moment.seconds(from) : workingTime) + working * DAY;
    return (int) working;
  }

  private long workingDays(ZonedDateTime from, long days) {
    return IntStream.rangeClosed(1, 7)
        .filter(each -> !isOff(weekday(from) + each))
        .mapToLong(each -> (days + 7 - each) / 7)
        .sum();
  }

  /** The steps in so many seconds from a time on. */
  double steps(ZonedDateTime from, double seconds, double step) {
    return Double.isNaN(workingTime)
        ? seconds / (months > 0 ? months * MONTH : step)
        : (double) workingDays(from, Math.round(seconds / DAY));
  }

  private static int weekday(ZonedDateTime time) {
    return time.getDayOfWeek().getValue() - 1;
  }

  private boolean isOff(int each) {
    long neighbour = Math.max(skipped[(each + 1) % 7], skipped[(each + 6) % 7]);
    return skipped[each % 7] >= (neighbour >= WEEKEND ? WEEKEND : LONE_DAY_OFF);
  }

  double workingTime() {
    return workingTime;
  }

  /**
   * The time of each of so many steps after a reading, or before it if that number is negative.
   * Empty where steps of equal length are right.
   */
  List<Time> times(Instant origin, ZoneId zone, double step, int steps) {
    int horizon = Math.abs(steps);
    int side = Integer.signum(steps);
    boolean daysOff = !Double.isNaN(workingTime);
    if (months == 0 && localDays == 0 && !daysOff) {
      return List.of();
    }
    ZonedDateTime start =
        origin.atZone(months == 0 && localDays == 0 ? zone.getRules().getOffset(origin) : zone);
    List<Time> times = new ArrayList<>(horizon);
    boolean even = true;
    for (long count = side; times.size() < horizon; count += side) {
      ZonedDateTime time =
          months > 0
              ? start.plusMonths(count * months)
              : start.plusDays(count * Math.max(1, localDays));
      time =
          months > 0
              ? time.withDayOfMonth(Math.min(day, time.toLocalDate().lengthOfMonth()))
              : time;
      if (!daysOff || !isOff(weekday(time))) {
        times.add(new Time.Dated(time.toInstant()));
        even &=
            Math.abs(Moment.seconds(time) - Moment.seconds(start) - side * times.size() * step) < 1;
      }
    }
    return even ? List.of() : times;
  }
}
