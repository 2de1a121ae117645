package dev.prone.forecast.panel;

/** Notices a blend that keeps doing far worse than both the last value and its own record. */
final class BlendGuard {
  /** Tolerated are so many times the last value's squared error, and the blend's usual one. */
  private static final double WORSE = 6;

  private static final double USUAL = 3;
  private static final double FADING = 0.5;
  private static final int LASTING = 8;

  /** The ringing after a jump is over by then. */
  private static final int FOR_GOOD = 20;

  /** The blend's mean squared error, from before the slump. */
  private double usual;

  /** By how much its latest squared errors exceed what is tolerated. */
  private double excess;

  /** The forecasts that did, less those since that did not. */
  private int length;

  void expect(double meanSquare) {
    usual = length == 0 ? meanSquare : usual;
  }

  void add(double error, double lastValueError) {
    double tolerated = WORSE * lastValueError * lastValueError + USUAL * usual;
    excess = Math.max(0, FADING * excess + error * error - tolerated);
    length = excess > 0 ? length + 1 : Math.max(0, length - 1);
  }

  /** Whether it has gone on for longer than one miss could, which so many forecasts share. */
  boolean lasts(int overlap) {
    return length >= LASTING + overlap;
  }

  boolean isForGood() {
    return length >= FOR_GOOD;
  }

  double[] save() {
    return new double[] {usual, excess, length};
  }

  static BlendGuard restore(double[] saved) {
    BlendGuard guard = new BlendGuard();
    guard.usual = saved[0];
    guard.excess = saved[1];
    guard.length = (int) saved[2];
    return guard;
  }
}
