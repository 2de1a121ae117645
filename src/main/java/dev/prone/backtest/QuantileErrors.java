package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;
import java.util.List;

/** MASE and CRPS as GIFT-Eval defines them, beside those of the seasonal naive forecast. */
final class QuantileErrors {
  static final List<Double> LEVELS = List.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9);
  private static final int MEDIAN = LEVELS.indexOf(0.5);
  private static final double[] SHARES = LEVELS.stream().mapToDouble(level -> level).toArray();

  private long targets;
  private double size;
  private double pinball;
  private double naiveErrors;
  private final double[] below = new double[SHARES.length];
  private final double[] equal = new double[SHARES.length];

  // Over the targets that have a scale.
  private long scaledTargets;
  private double scaledErrors;
  private double scaledNaiveErrors;

  /** Takes distances as {@code measure} does. */
  void add(ForecastPath path, ChannelKind measure) {
    for (int index = 0; path.hasQuantiles() && index < path.horizon(); index++) {
      double actual = path.actualAt(index);
      double median = path.quantileAt(MEDIAN, index);
      double error = measure.difference(actual, median);
      double naiveError = Math.abs(measure.difference(actual, path.seasonalNaiveAt(index)));
      if (Double.isNaN(error + naiveError)) {
        continue;
      }
      targets++;
      size += Math.abs(actual);
      naiveErrors += naiveError;
      for (int q = 0; q < SHARES.length; q++) {
        double above = error - measure.difference(path.quantileAt(q, index), median);
        pinball += above * (above < 0 ? SHARES[q] - 1 : SHARES[q]);
        if (actual == path.quantileAt(q, index)) {
          equal[q]++;
        } else if (above < 0) {
          below[q]++;
        }
      }
      if (path.scale() > 0) {
        scaledTargets++;
        scaledErrors += Math.abs(error) / path.scale();
        scaledNaiveErrors += naiveError / path.scale();
      }
    }
  }

  /** Over all targets of these channels. */
  static QuantileErrors of(List<ChannelScore> channels) {
    QuantileErrors all = new QuantileErrors();
    for (ChannelScore channel : channels) {
      QuantileErrors each = channel.quantileErrors();
      all.targets += each.targets;
      all.size += each.size;
      all.pinball += each.pinball;
      all.naiveErrors += each.naiveErrors;
      all.scaledTargets += each.scaledTargets;
      all.scaledErrors += each.scaledErrors;
      all.scaledNaiveErrors += each.scaledNaiveErrors;
      for (int q = 0; q < SHARES.length; q++) {
        all.below[q] += each.below[q];
        all.equal[q] += each.equal[q];
      }
    }
    return all;
  }

  long targets() {
    return targets;
  }

  double mase() {
    return scaledErrors / scaledTargets;
  }

  double naiveMase() {
    return scaledNaiveErrors / scaledTargets;
  }

  double crps() {
    return size > 0 ? 2 * pinball / SHARES.length / size : Double.NaN;
  }

  /** Of a forecast that is one number, which is all its quantiles. */
  double naiveCrps() {
    return size > 0 ? naiveErrors / size : Double.NaN;
  }

  /** The share of the targets that lay below the quantile of one of the {@link #LEVELS}. */
  double shareBelow(int level) {
    return below[level] / targets;
  }

  /** The share that equalled it, as values at a bound do. */
  double shareEqual(int level) {
    return equal[level] / targets;
  }
}
