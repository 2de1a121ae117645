package dev.prone.forecast;

/**
 * A limit on a statistic that is never below a set floor, nor within a margin of the statistic's
 * own slowly fading record. So what a channel does every day raises no alert, however far it is
 * from Gaussian noise.
 */
final class Threshold {
  private static final double MARGIN = 1.5;

  /** A half-life of about 4,000 readings. */
  private static final double FADE = 1 - 1.0 / 6000;

  private final double floor;
  private double record;

  /** Of the excursion under way, which must not raise the limit ahead of itself. */
  private double peak;

  Threshold(double floor) {
    this.floor = floor;
  }

  /** Takes the statistic's next value, and tells whether it is past the limit. */
  boolean crossedBy(double statistic) {
    double limit = Math.max(floor, MARGIN * record);
    record = record > 1 ? record * FADE : record;
    if (statistic < peak / 2) {
      record = Math.max(record, peak);
      peak = 0;
    }
    peak = Math.max(peak, Math.min(statistic, limit));
    return statistic > limit;
  }

  double[] save() {
    return new double[] {record, peak};
  }

  void restore(double[] saved) {
    record = saved[0];
    peak = saved[1];
  }
}
