package dev.prone.forecast.monitor;

/** Where in the week a stream is, and whether it has met such a time before. */
final class WeekClock {
  private static final int HALF_HOURS = 48;
  private static final int HOURS = 168;

  /** The half hours of a working day, a Saturday and a Sunday. */
  static final int SLOTS = 3 * HALF_HOURS;

  private static final int HOURS_OF_DAY = 24;
  private static final double HOUR = 3600;
  private static final double WEEK = HOURS * HOUR;

  /** The epoch was a Thursday, and weeks begin on Monday. */
  private static final int EPOCH_DAY = 3;

  private static final int SATURDAY = 5;

  /** With steps of this many seconds or more, a day is few enough readings to wait for. */
  private static final double COARSE_STEP = 300;

  /** What may be different about the present for no other reason than the calendar. */
  enum Novelty {
    NONE,
    FIRST_WORKING_DAY,
    FIRST_WEEKEND
  }

  /** For working days, Saturday and Sunday: a bit for each hour that has passed. */
  private long[] seen = new long[3];

  /** Of the week; negative with no dates, or with steps that are too long for days to matter. */
  private long halfHour = -1;

  private transient Novelty novelty = Novelty.NONE;

  /**
   * @param local seconds since the epoch by the stream's clock; NaN with no dates
   * @param step in seconds
   */
  void moveTo(double local, double step) {
    long before = halfHour;
    // Half a step late, so that jitter does not move readings on the hour from slot to slot.
    double late = local + Math.min(step, HOUR / 2) / 2;
    halfHour =
        Double.isNaN(late) || step > WEEK / 4
            ? -1
            : Math.floorMod(
                (long) Math.floor(late / (HOUR / 2)) + EPOCH_DAY * HALF_HOURS, 2 * HOURS);
    if (before >= 0 && halfHour >> 1 != before >> 1) {
      seen[dayType(before)] |= bit(before);
    }
    novelty = halfHour < 0 ? Novelty.NONE : noveltyAt(step);
  }

  private Novelty noveltyAt(double step) {
    long bit = bit(halfHour);
    int type = dayType(halfHour);
    if ((seen[type] & bit) != 0) {
      return Novelty.NONE;
    }
    if (((seen[0] | seen[1] | seen[2]) & bit) == 0) {
      return step >= COARSE_STEP ? Novelty.FIRST_WORKING_DAY : Novelty.NONE;
    }
    return type == 0 ? Novelty.FIRST_WORKING_DAY : Novelty.FIRST_WEEKEND;
  }

  private static int dayType(long halfHour) {
    return Math.max(0, (int) halfHour / HALF_HOURS - SATURDAY + 1);
  }

  private static long bit(long halfHour) {
    return 1L << (halfHour / 2 % HOURS_OF_DAY);
  }

  boolean isDated() {
    return halfHour >= 0;
  }

  int slot() {
    return dayType(halfHour) * HALF_HOURS + (int) halfHour % HALF_HOURS;
  }

  Novelty novelty() {
    return novelty;
  }
}
