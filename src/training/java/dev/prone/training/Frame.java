package dev.prone.training;

import java.util.List;

/**
 * The time axis of a generated series. All is in steps.
 *
 * @param day its length, which is below 1 for weeks, months and years
 * @param horizon the furthest step ahead that is trained on
 */
record Frame(double day, int length, int horizon) {
  private record Rate(double day, int shortest, int longest, int horizon, double share) {}

  private static final List<Rate> RATES =
      List.of(
          new Rate(8640, 500, 7000, 900, 4),
          new Rate(1440, 500, 9000, 500, 3),
          new Rate(288, 1200, 10_000, 720, 7),
          new Rate(144, 1000, 9000, 720, 3),
          new Rate(96, 700, 9000, 720, 6),
          new Rate(48, 400, 6000, 336, 3),
          new Rate(24, 150, 7000, 720, 27),
          new Rate(1, 60, 2500, 60, 18),
          new Rate(1 / 7.0, 50, 1000, 26, 9),
          new Rate(12 / 365.2425, 24, 330, 24, 14),
          new Rate(4 / 365.2425, 16, 130, 12, 4),
          new Rate(1 / 365.2425, 14, 70, 8, 2));

  static Frame draw(Draws draws) {
    Rate rate = RATES.get(draws.weighted(RATES.stream().mapToDouble(Rate::share).toArray()));
    return new Frame(rate.day, (int) draws.magnitude(rate.shortest, rate.longest), rate.horizon);
  }

  double year() {
    return 365.2425 * day;
  }

  boolean isWithinDays() {
    return day > 1;
  }

  /** The shortest of the day, the week and the year that spans several steps; 1 for years. */
  double cycle() {
    return day > 1 ? day : day == 1 ? 7 : year();
  }
}
