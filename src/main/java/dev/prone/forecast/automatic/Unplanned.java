package dev.prone.forecast.automatic;

import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.support.FadingMean;

/**
 * What one {@link Band} has learned of forecasts that had to guess the controls. Those also miss by
 * the effect of the wrong guess, and so have wider quantiles and a calibration of their own.
 */
final class Unplanned {
  private static final double SPAN = 100;

  /** By knot, the quantile of logistic errors whose mean size is 1. */
  private static final double[] SHAPE =
      QuantilePaths.LEVELS.stream()
          .mapToDouble(level -> QuantilePaths.Level.logit(level) / StrictMath.log(4))
          .toArray();

  private final Calibration calibration = new Calibration();
  private double seen;
  private double meanMiss;

  Calibration calibration() {
    return calibration;
  }

  /** Takes how far the effect lay from the one that was assumed. */
  void add(double miss) {
    meanMiss += FadingMean.rate(SPAN, ++seen) * (Math.abs(miss) - meanMiss);
  }

  /** A knot's distance from the median, from that of the remainder alone. */
  double widened(int knot, double distance) {
    double added = SHAPE[knot] * meanMiss;
    return Math.signum(SHAPE[knot]) * Math.sqrt(distance * distance + added * added);
  }
}
