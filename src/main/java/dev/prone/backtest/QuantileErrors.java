package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
    for (int index = 0; path.quantiles.length > 0 && index < path.horizon(); index++) {
      double actual = path.actual[index];
      double median = path.quantiles[MEDIAN][index];
      double error = measure.difference(actual, median);
      double naiveError =
          Math.abs(measure.difference(actual, path.lastSeason[index % path.lastSeason.length]));
      if (Double.isNaN(error + naiveError)) {
        continue;
      }
      targets++;
      size += Math.abs(actual);
      naiveErrors += naiveError;
      for (int q = 0; q < SHARES.length; q++) {
        double above = error - measure.difference(path.quantiles[q][index], median);
        pinball += above * (above < 0 ? SHARES[q] - 1 : SHARES[q]);
        if (actual == path.quantiles[q][index]) {
          equal[q]++;
        } else if (above < 0) {
          below[q]++;
        }
      }
      if (path.scale > 0) {
        scaledTargets++;
        scaledErrors += Math.abs(error) / path.scale;
        scaledNaiveErrors += naiveError / path.scale;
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

  /**
   * The scores. The shares are of the targets that lay below each level's quantile, and that
   * equalled it, as values at a bound do.
   */
  record Figures(
      double mase,
      double seasonalNaiveMase,
      double crps,
      double seasonalNaiveCrps,
      Map<Double, Double> shareBelow,
      Map<Double, Double> shareEqual) {}

  boolean isEmpty() {
    return targets == 0;
  }

  Figures figures() {
    double scale = size > 0 ? size : Double.NaN;
    return new Figures(
        scaledErrors / scaledTargets,
        scaledNaiveErrors / scaledTargets,
        2 * pinball / SHARES.length / scale,
        // The seasonal naive forecast is one number, which is all its quantiles.
        naiveErrors / scale,
        shares(below),
        shares(equal));
  }

  private Map<Double, Double> shares(double[] counts) {
    Map<Double, Double> shares = new TreeMap<>();
    LEVELS.forEach(level -> shares.put(level, counts[LEVELS.indexOf(level)] / targets));
    return shares;
  }
}
