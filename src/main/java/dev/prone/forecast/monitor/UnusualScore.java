package dev.prone.forecast.monitor;

import dev.prone.forecast.Sensitivity;

/**
 * The score that a stream's forecasts carry. It rises with the recent errors and with the ratios
 * that come near an alert, and sinks only as those pass.
 */
final class UnusualScore {
  private static final double HIGH = 0.86;
  private static final double LOW = 1.58;

  /** Puts the three thresholds at 0.6, 0.7 and 0.9. */
  private static final double SCALE = 1.332;

  /** Of a ratio, beside the errors' 1. */
  private static final double WEIGHT = 1.5;

  private static final double KEPT = 1 - 1.0 / 16;

  /** The highest ratio of late, fading. */
  private double held;

  /** The ratio from which an alert is raised. */
  static double threshold(Sensitivity sensitivity) {
    return switch (sensitivity) {
      case HIGH -> HIGH;
      case NORMAL -> 1;
      case LOW -> LOW;
    };
  }

  /** From 0 to 1, in thousandths. */
  static double of(double ratio) {
    double scaled = SCALE * ratio;
    return Math.floor(1000 - 1000 / (1 + scaled * scaled * scaled)) / 1000;
  }

  /**
   * Returns a step's score.
   *
   * @param errors the recent ones over the usual one, of the channel where that is highest
   */
  double next(double ratio, double errors) {
    double notable = ratio >= HIGH ? ratio : 0;
    held = Math.max(Math.min(notable, 3), held > 0.01 ? KEPT * held : 0);
    return of(Math.max(notable, (errors + WEIGHT * held) / (1 + WEIGHT)));
  }
}
