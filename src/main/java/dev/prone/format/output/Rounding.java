package dev.prone.format.output;

import dev.prone.forecast.Forecast;
import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Drops the digits of one channel's forecast that mean nothing beside its narrowest interval.
 *
 * <p>All its numbers share one last digit, and none passes the observed value or leaves the range
 * of them all. So no two change their order, a counter does not fall, and a limit still holds.
 *
 * @param numerator over the denominator, the last digit's unit. One of them is 1, or both are 0 to
 *     keep all digits
 * @param least with the greatest, in units: the roundings that lie furthest out, and still within
 *     the range
 */
@Internal
public record Rounding(
    double numerator,
    double denominator,
    int decimals,
    double observed,
    double least,
    double greatest) {
  static final Rounding NONE = new Rounding(0, 0, 0, 0, 0, 0);

  /** The narrowest interval is at least so many units of the last digit wide. */
  private static final double UNITS = 50;

  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = DoubleStream.iterate(1, n -> 10 * n).limit(23).toArray();

  /** With more units than this, a number has few digits to lose. */
  private static final double MAX_UNITS = 1e14;

  private static final int READING_DECIMALS = 6;

  /** The forecast as its record gives it. */
  public static Forecast applyTo(Forecast forecast) {
    if (forecast.allDigits()) {
      return forecast;
    }
    Rounding[] roundings = new Rounding[forecast.values().length];
    Arrays.setAll(roundings, channel -> of(forecast, channel));
    return forecast.mapped(
        forecast.channels(), forecast.observed(), paths -> apply(roundings, paths), true);
  }

  private static double[][] apply(Rounding[] roundings, double[][] paths) {
    double[][] rounded = new double[paths.length][paths[0].length];
    for (int c = 0; c < paths.length; c++) {
      for (int h = 0; h < paths[c].length; h++) {
        rounded[c][h] = roundings[c].apply(paths[c][h]);
      }
    }
    return rounded;
  }

  static Rounding of(Forecast forecast, int channel) {
    double[][] lowers = forecast.lower();
    double[][] uppers = forecast.upper();
    if (forecast.allDigits() || lowers == null || uppers == null) {
      return NONE;
    }
    double[] values = forecast.values()[channel];
    double narrowest = Double.POSITIVE_INFINITY;
    double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int h = 0; h < values.length; h++) {
      double width = width(lowers[channel][h], values[h], uppers[channel][h]);
      narrowest = width > 0 && width < narrowest ? width : narrowest;
    }
    widen(range, values);
    widen(range, lowers[channel]);
    widen(range, uppers[channel]);
    for (double[][] level : forecast.quantiles()) {
      widen(range, level[channel]);
    }
    double exponent = Math.floor(StrictMath.log10(narrowest / UNITS));
    if (!(Math.abs(exponent) < TENS.length)) {
      return NONE;
    }
    double observed = forecast.observed()[channel];
    exponent =
        keepingReadings(
            lowers[channel], observed, keepingReadings(uppers[channel], observed, exponent));
    double numerator = TENS[(int) Math.max(0, exponent)];
    double denominator = TENS[(int) Math.max(0, -exponent)];
    double least = Math.rint(range[0] * denominator / numerator);
    double greatest = Math.rint(range[1] * denominator / numerator);
    least += least * numerator / denominator < range[0] ? 1 : 0;
    greatest -= greatest * numerator / denominator > range[1] ? 1 : 0;
    return Math.max(-least, greatest) < MAX_UNITS
        ? new Rounding(numerator, denominator, (int) -exponent, observed, least, greatest)
        : NONE;
  }

  /**
   * A bound with few digits is a value that a coarse sensor reads, and must go on holding it. So
   * this lowers the last digit's exponent until such bounds are whole.
   */
  private static double keepingReadings(double[] bounds, double observed, double exponent) {
    int last = (int) exponent;
    for (double bound : bounds) {
      if (bound != observed && isWhole(bound, -READING_DECIMALS)) {
        while (last > -READING_DECIMALS && !isWhole(bound, last)) {
          last--;
        }
      }
    }
    return last;
  }

  private static boolean isWhole(double value, int exponent) {
    double numerator = TENS[Math.max(0, exponent)];
    double denominator = TENS[Math.max(0, -exponent)];
    double units = Math.rint(value * denominator / numerator);
    return Math.abs(units) < MAX_UNITS / 10 && units * numerator / denominator == value;
  }

  /** An angle's interval that passes north has its ends the other way round, and they must part. */
  private static double width(double lower, double value, double upper) {
    return upper >= lower
        ? upper - lower
        : Math.min(lower - upper, 2 * Math.min(Math.abs(upper - value), Math.abs(value - lower)));
  }

  private static void widen(double[] range, double[] path) {
    double least = range[0];
    double greatest = range[1];
    for (double value : path) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    range[0] = least;
    range[1] = greatest;
  }

  boolean keepsAll() {
    return numerator == 0;
  }

  double apply(double value) {
    if (keepsAll()) {
      return value;
    }
    double units = Math.rint(value * denominator / numerator);
    units = units < least ? least : units > greatest ? greatest : units;
    // Adding 0 turns -0.0 into 0.0.
    double rounded = units * numerator / denominator + 0.0;
    return (value - observed) * (rounded - observed) <= 0 ? observed : rounded;
  }
}
