package dev.prone.forecast.monitor;

import dev.prone.forecast.Bands;
import dev.prone.support.State;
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
  record Levels(double[] shares, ErrorShape.Level[] places) {
    static Levels of(double[] shares) {
      return new Levels(
          shares,
          Arrays.stream(shares).mapToObj(ErrorShape.Level::of).toArray(ErrorShape.Level[]::new));
    }
  }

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
    while (octave > 0 && counts[octave] == 0) {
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
    if (mean > Double.MIN_NORMAL) {
      int octave = ScoredHorizons.octave(forecast.lead());
      double increment = forecast.increment(channel);
      double standard =
          scale.learn(
              octave,
              counts[octave],
              error / mean,
              forecast.unrest(channel),
              ErrorScale.move(increment, mean),
              range.logHeight(forecast.origin(channel) + increment),
              calendar);
      shape.learn(octave, counts[octave], standard);
    }
  }

  /** {@link ErrorScale#unrest} as it is now. */
  double unrest() {
    return ErrorScale.unrest(means.unrest());
  }

  /**
   * Fills in the quantiles around a path; NaN at steps with no errors to go by.
   *
   * @param into by level, channel and step
   */
  void around(
      double origin,
      double[] path,
      CalendarSlots calendar,
      Levels levels,
      double[][][] into,
      int channel) {
    double[] scales = new double[path.length];
    means.byStep(scales);
    double unrest = unrest();
    double[] shares = levels.shares;
    for (int octave = 0, from = 0; from < path.length; octave++) {
      int to = Math.min(path.length, 1 << octave);
      int learned = learned(Math.min(octave, counts.length - 1));
      for (int h = from; h < to; h++) {
        double move = ErrorScale.move(path[h] - origin, scales[h]);
        double factor =
            scale.factor(learned, unrest, move, range.logHeight(path[h]), calendar.slot(h + 1));
        scales[h] *= Double.isNaN(move) ? Double.NaN : factor;
      }
      for (int q = 0; q < into.length; q++) {
        double quantile = shape.quantile(learned, levels.places[q]);
        // The interval always holds the forecast itself.
        if (quantile > 0 ? shares[q] <= shares[Bands.LOWER] : shares[q] >= shares[Bands.UPPER]) {
          quantile = 0;
        }
        double[] band = into[q][channel];
        for (int h = from; h < to; h++) {
          band[h] = path[h] + scales[h] * quantile;
        }
      }
      from = to;
    }
  }

  static long bytes(int leads) {
    return 530 + 12L * leads + 76L * (ScoredHorizons.octave(Math.max(0, leads - 1)) + 1);
  }

  State save() {
    return new State()
        .put("means", means.save())
        .put("range", range.save())
        .put("scale", scale.save())
        .put("shape", shape.save())
        .put("counts", counts);
  }

  static Quantiles restore(State state) {
    Quantiles quantiles = new Quantiles();
    quantiles.means = MeanErrors.restore(state.getChild("means"));
    quantiles.range = ValueRange.restore(state.getDoubles("range"));
    quantiles.scale = ErrorScale.restore(state.getChild("scale"));
    quantiles.shape = ErrorShape.restore(state.getChild("shape"));
    quantiles.counts = state.getFloats("counts");
    return quantiles;
  }
}
