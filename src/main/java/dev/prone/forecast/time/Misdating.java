package dev.prone.forecast.time;

/**
 * Which gaps are so long that the reading beyond may be misdated, in a stream with or without
 * dates.
 */
record Misdating(boolean dated) {
  private static final double DAY = 86_400;

  /** A gap of so many steps, and of more than a weekend, may be a wrong date. */
  static final double LONG_STEPS = 2048;

  private static final double LONG_TIME = 3 * DAY;

  /** A clock that jumps by so much probably has the wrong year. */
  static final double YEAR = 300 * DAY;

  /** So far before a stream's beginning lies a clock that was never set, and no export. */
  static final double AGES = 5 * 365 * DAY;

  private static final double AGES_STEPS = 8192;

  /** The readings in a row that bear out a long gap, a jump back, and a jump ahead by years. */
  static final int FEW = 6;

  private static final int BACK = 12;
  private static final int AHEAD = 32;

  boolean isFarAhead(double gap, double step) {
    return dated
        ? (gap > LONG_TIME && gap > LONG_STEPS * step)
            || (gap > YEAR && gap > AHEAD * step)
            || (gap > AGES && !(gap < AHEAD * step))
        : gap > LONG_STEPS * step;
  }

  boolean isFarBack(double gap, double step) {
    return dated ? gap > AGES && !(gap < AGES_STEPS * step) : gap > AGES_STEPS * step;
  }

  /** How many readings in a row must agree on a gap, in a stream that has had so many. */
  int witnesses(double gap, double step, long readings) {
    if (readings == 1 || (gap > 0 && !isFarAhead(gap, step))) {
      return 2;
    }
    return readings < FEW ? FEW : gap < 0 ? BACK : gap > YEAR && dated ? AHEAD : FEW;
  }
}
