package dev.prone.forecast.monitor;

/**
 * What a channel usually reads in each slot of the {@link WeekClock}: a fading mean over the visits
 * to that slot. Means are floats that count from an origin in a unit of their own, so that they
 * lose nothing to any offset or scale.
 */
final class TimeProfile {
  private static final double RATE = 0.15;

  private final float[] means = new float[WeekClock.SLOTS];
  private final byte[] visits = new byte[WeekClock.SLOTS];
  private double origin;
  private double unit;

  // The visit under way.
  private int slot;
  private double sum;
  private long values;

  /** For restoring one. */
  TimeProfile() {}

  TimeProfile(double origin, double unit) {
    this.origin = origin;
    this.unit = unit;
  }

  /** Ends the visit under way if the present is in another slot. */
  void moveTo(int present) {
    if (present != slot && values > 0) {
      visits[slot] = (byte) Math.min(Byte.MAX_VALUE, visits[slot] + 1);
      double mean =
          ErrorScale.clamp(sum / values / unit, -Float.MAX_VALUE / 4, Float.MAX_VALUE / 4);
      means[slot] += (float) (Math.max(RATE, 1.0 / visits[slot]) * (mean - means[slot]));
      sum = 0;
      values = 0;
    }
    slot = present;
  }

  /** The earlier visits to the present slot. */
  int visits() {
    return visits[slot];
  }

  /** At present; NaN on a first visit. */
  double expected() {
    return visits[slot] == 0 ? Double.NaN : origin + unit * means[slot];
  }

  void add(double value) {
    sum += value - origin;
    values++;
  }

  void shift(double jump) {
    origin += jump;
  }
}
