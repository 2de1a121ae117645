package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.shared.QuantilePaths.Level;
import java.util.Arrays;

/**
 * One channel's quantiles, among them the bounds of its interval. Each lies at the forecast plus a
 * product of three things: the {@link MeanErrors mean error} of its step, the {@link ErrorScale
 * factor} by which this error is expected to differ, and a quantile of the {@link ErrorShape shape}
 * that errors have once they are divided by both.
 *
 * <p>Nothing that is learned depends on which quantiles are asked for.
 */
final class Quantiles {
  /** The levels that are wanted, as in {@link Bands#levels}, with their places among the knots. */
  record Levels(double[] shares, Level[] places, Level[] givenPlaces) {
    static Levels of(double[] shares) {
      return new Levels(
          shares,
          Arrays.stream(shares).mapToObj(ErrorShape::place).toArray(Level[]::new),
          Arrays.stream(shares)
              .mapToObj(share -> Level.of(share, QuantilePaths.LEVELS))
              .toArray(Level[]::new));
    }

    /** Fills in a channel's bands from the quantiles that its forecaster gave. */
    void read(QuantilePaths given, double[] path, double[][][] into, int channel) {
      for (int q = 0; q < into.length; q++) {
        double[] band = into[q][channel];
        for (int h = 0; h < path.length; h++) {
          double quantile = given.at(h, givenPlaces[q]);
          band[h] = isOnTheWrongSide(q, quantile - path[h]) ? path[h] : quantile;
        }
      }
    }

    /** The interval always holds the forecast itself. */
    boolean isOnTheWrongSide(int index, double offset) {
      return offset > 0
          ? shares[index] <= shares[Bands.LOWER]
          : shares[index] >= shares[Bands.UPPER];
    }
  }

  // To save time, an octave with this many errors learns from one in a few, which counts for more.
  private static final int MATURE = 1000;
  private static final int SAMPLE = 4;
  private static final double SAMPLE_WEIGHT = 2.5;

  private MeanErrors means = new MeanErrors();
  private ValueRange range = new ValueRange();
  private ErrorScale scale = new ErrorScale();
  private ErrorShape shape = new ErrorShape();

  /** By octave, the errors learned from. One that has had none borrows from a nearer one. */
  private float[] counts = {};

  void resize(int leads) {
    means.resize(leads);
    if (counts.length == 0) {
      scale.begin(0, -1);
      shape.begin(0, -1);
    }
    counts = Arrays.copyOf(counts, Math.max(counts.length, ScoredHorizons.octave(leads - 1) + 1));
  }

  MeanErrors means() {
    return means;
  }

  ValueRange range() {
    return range;
  }

  /** The octave itself if it has learned, or else the last before it that has. */
  private int learned(int octave) {
    while (octave > 0 && (octave >= counts.length || counts[octave] == 0)) {
      octave--;
    }
    return octave;
  }

  /**
   * Takes how the interval that is due has fared.
   *
   * @param excess as in {@link ErrorShape#correct}
   */
  void correct(int octave, double excess) {
    if (counts[octave] == 0 && octave > 0) {
      scale.begin(octave, learned(octave));
      shape.begin(octave, learned(octave));
    }
    shape.correct(octave, ++counts[octave], excess);
  }

  /** Learns scale and shape from the error at the lead that is due, after {@link #correct}. */
  void learn(PendingForecast forecast, int channel, double error, CalendarSlots calendar) {
    double mean = means.at(forecast.lead());
    int octave = ScoredHorizons.octave(forecast.lead());
    boolean samples = counts[octave] > MATURE && forecast.lead() < ScoredHorizons.NEAR;
    if (mean > Double.MIN_NORMAL && (!samples || forecast.isOneIn(SAMPLE, octave))) {
      double weight = samples ? SAMPLE_WEIGHT : 1;
      double increment = forecast.increment(channel);
      double standard =
          scale.learn(
              octave,
              counts[octave],
              error / mean,
              weight,
              forecast.unrest(channel),
              ErrorScale.move(increment, mean),
              range.logHeight(forecast.origin(channel) + increment),
              calendar);
      shape.learn(octave, counts[octave], standard, weight);
    }
  }

  /** {@link ErrorScale#unrest} as it is now. */
  double unrest() {
    return ErrorScale.unrest(means.unrest());
  }

  /**
   * Fills in the quantiles around a path; NaN at steps with no errors to go by.
   *
   * @param slots of the calendar, by step
   * @param into by level, channel and step
   */
  void around(
      double origin, double[] path, int[] slots, Levels levels, double[][][] into, int channel) {
    double[] lower = into[Bands.LOWER][channel];
    double[] upper = into[Bands.UPPER][channel];
    // With no other band to fill, the interval takes the place of the scales.
    double[] scales = into.length > Bands.FIRST_QUANTILE ? new double[path.length] : upper;
    means.byStep(scales);
    double unrest = unrest();
    int learned = 0;
    double below = 0;
    double above = 0;
    for (int h = 0, octave = 0; h < path.length; h++) {
      if ((h & (h - 1)) == 0) {
        learned = learned(octave++);
        below = quantile(learned, levels, Bands.LOWER);
        above = quantile(learned, levels, Bands.UPPER);
      }
      double value = path[h];
      double move = ErrorScale.move(value - origin, scales[h]);
      double size =
          scales[h] * scale.factor(learned, unrest, move, range.logHeight(value), slots[h]);
      scales[h] = size;
      lower[h] = value + size * below;
      upper[h] = value + size * above;
    }
    for (int q = Bands.FIRST_QUANTILE; q < into.length; q++) {
      double[] band = into[q][channel];
      for (int octave = 0, h = 0; h < path.length; octave++) {
        double quantile = quantile(learned(octave), levels, q);
        for (int end = Math.min(path.length, 1 << octave); h < end; h++) {
          band[h] = path[h] + scales[h] * quantile;
        }
      }
    }
  }

  private double quantile(int octave, Levels levels, int index) {
    double quantile = shape.quantile(octave, levels.places[index]);
    return levels.isOnTheWrongSide(index, quantile) ? 0 : quantile;
  }
}
