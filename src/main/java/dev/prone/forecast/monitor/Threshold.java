package dev.prone.forecast.monitor;

/**
 * A limit on a statistic: a set floor, or twice the height that it has reached on two occasions,
 * which fades slowly. So what a channel does every day stops raising alerts, however far it is from
 * Gaussian noise, while one fault does not hide the next.
 */
final class Threshold {
  private static final double MARGIN = 2;

  /** A half-life of about 4,000 readings. */
  private static final double FADE = 1 - 1.0 / 6000;

  private final double floor;
  private double highest;
  private double secondHighest;

  /** Of the excursion under way, which must not raise the limit ahead of itself. */
  private double peak;

  Threshold(double floor) {
    this.floor = floor;
  }

  /** Takes the statistic's next value, and tells whether it is past the limit. */
  boolean crossedBy(double statistic) {
    if (highest > 1) {
      highest *= FADE;
      secondHighest *= FADE;
    }
    if (statistic < peak / 2) {
      secondHighest = Math.max(secondHighest, Math.min(peak, highest));
      highest = Math.max(highest, peak);
      peak = 0;
    }
    double limit = Math.max(floor, MARGIN * secondHighest);
    peak = Math.max(peak, Math.min(statistic, limit));
    return statistic > limit;
  }

  double[] save() {
    return new double[] {highest, secondHighest, peak};
  }

  static Threshold restore(double floor, double[] saved) {
    Threshold threshold = new Threshold(floor);
    threshold.highest = saved[0];
    threshold.secondHighest = saved[1];
    threshold.peak = saved[2];
    return threshold;
  }
}
