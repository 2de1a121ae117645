package dev.prone.forecast.field;

import dev.prone.regression.HeldOutFit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Whether some rows have the low rank of a field. */
enum RankVerdict {
  /** A few components hold all that can be forecast. */
  FIELD,
  /** Channels share little, have courses of their own, or share one that the field model misses. */
  SEPARATE,
  /** Nothing moves, or no test was due. */
  NONE;

  /** The most components of the field model. */
  static final int MAX_COMPONENTS = 24;

  /** Each component needs so many channels, for one of them to be estimated from the others. */
  private static final int CHANNELS_PER_COMPONENT = 3;

  /** The usual cut for principal components, which hold 99% of the variance. */
  private static final double FAINT = 0.01;

  /** An error below this share of the squared steps is no reason to leave the field model. */
  private static final double NEGLIGIBLE = 0.25;

  /** A remainder is noise if its own past explains less than this share of it. */
  private static final double NOISE = 0.1;

  /** Components that hold less than this share of the variance may do so by chance. */
  private static final double SHARED = 0.2;

  /** A field model that is right errs by about the noise, and not by so many times that. */
  private static final double MISSED = 2;

  /** A channel's unit is this quantile of its distances from its median. */
  private static final double UNIT_QUANTILE = 0.9;

  /** A value this many units from the median counts as missing. */
  private static final double WILD = 10;

  /**
   * Judges the components of earlier rows on later pairs.
   *
   * @param expected the field model's forecasts of the ends; NaN where it made none
   */
  static RankVerdict of(
      List<double[]> earlier, List<double[]> starts, List<double[]> ends, List<double[]> expected) {
    List<double[]> all = Stream.concat(earlier.stream(), ends.stream()).toList();
    Scale[] scales = new Scale[all.get(0).length];
    Arrays.setAll(scales, c -> Scale.of(all.stream().mapToDouble(row -> row[c]).toArray()));
    int most = Math.min(MAX_COMPONENTS, scales.length / CHANNELS_PER_COMPONENT);
    double[][] actual = scaled(ends, scales);
    try {
      return of(
          HeldOutFit.of(scaled(earlier, scales), scaled(starts, scales), actual, most),
          squaredError(scaled(expected, scales), actual));
    } catch (ArithmeticException notConverged) {
      return NONE;
    }
  }

  private static RankVerdict of(HeldOutFit fit, double error) {
    if (fit.change() == 0) {
      return NONE;
    }
    boolean shared = fit.remainder() < (1 - SHARED) * fit.total();
    boolean nothingLeft =
        fit.remainder() < FAINT * fit.total() || fit.lasting() < NOISE * fit.remainder();
    double noise = fit.remainder() - fit.lasting();
    boolean forecast = error < MISSED * noise + NEGLIGIBLE * fit.change();
    return shared && nothingLeft && forecast ? FIELD : SEPARATE;
  }

  private static double squaredError(double[][] expected, double[][] actual) {
    double sum = 0;
    for (int i = 0; i < actual.length; i++) {
      for (int c = 0; c < actual[i].length; c++) {
        double error = actual[i][c] - expected[i][c];
        sum += Double.isNaN(error) ? 0 : error * error;
      }
    }
    return sum;
  }

  private static double[][] scaled(List<double[]> rows, Scale[] scales) {
    double[][] scaled = new double[rows.size()][scales.length];
    for (int i = 0; i < scaled.length; i++) {
      double[] row = rows.get(i);
      Arrays.setAll(scaled[i], c -> scales[c].apply(row[c]));
    }
    return scaled;
  }

  /** Robust, since one channel in large units, or one broken frame, would look like rank 1. */
  private record Scale(double median, double unit) {
    static Scale of(double[] values) {
      double median = quantile(values, 0.5);
      double[] distances = Arrays.stream(values).map(value -> Math.abs(value - median)).toArray();
      return new Scale(median, quantile(distances, UNIT_QUANTILE));
    }

    private static double quantile(double[] values, double level) {
      double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
      return sorted.length == 0 ? Double.NaN : sorted[(int) (level * (sorted.length - 1))];
    }

    /** NaN also for a channel that stands still. */
    double apply(double value) {
      double scaled = (value - median) / unit;
      return Math.abs(scaled) <= WILD ? scaled : Double.NaN;
    }
  }
}
