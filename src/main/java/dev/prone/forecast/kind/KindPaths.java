package dev.prone.forecast.kind;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.shared.Bands;
import java.util.Arrays;

/** Makes a channel's forecast and its bands what a channel of its kind can do. Works in place. */
final class KindPaths {
  /** An interval around an angle stops just short of the full turn, where its ends would meet. */
  private static final double REACH = 179.999 / 360;

  private KindPaths() {}

  /** Moves a path within the kind's limits. A counter's never falls below {@code origin}. */
  static void confine(ChannelKind kind, double origin, double[] path) {
    if (kind.type() == ChannelKind.Type.COUNTER) {
      rise(origin, path, 0, path.length);
    } else if (kind.type() == ChannelKind.Type.BOUNDED || kind.type() == ChannelKind.Type.STATE) {
      for (int h = 0; h < path.length; h++) {
        path[h] = path[h] < kind.min() ? kind.min() : path[h] > kind.max() ? kind.max() : path[h];
      }
    }
  }

  private static void rise(double origin, double[] path, int from, int to) {
    double least = origin;
    for (int h = from; h < to; h++) {
      path[h] = path[h] < least ? least : path[h];
      least = Double.isNaN(path[h]) ? least : path[h];
    }
  }

  /**
   * Turns continuous paths into readings.
   *
   * @param bands the channel's own, one for each level
   */
  static void finish(
      ChannelKind kind, double origin, double[] path, double[] levels, double[][] bands) {
    confine(kind, origin, path);
    for (int q = 0; q < bands.length; q++) {
      switch (kind.type()) {
        case STATE -> outcomes(path, levels[q], q, bands[q]);
        case ANGLE -> {
          double[] band = bands[q];
          double reach = REACH * kind.turn();
          Arrays.setAll(
              band,
              h -> kind.onCircle(Math.max(path[h] - reach, Math.min(path[h] + reach, band[h]))));
        }
        default -> confine(kind, origin, bands[q]);
      }
    }
    if (kind.type() == ChannelKind.Type.ANGLE) {
      Arrays.setAll(path, h -> kind.onCircle(path[h]));
    }
  }

  /** A state's quantile is 0 or 1. The interval also holds the probability itself. */
  private static void outcomes(double[] chances, double level, int index, double[] band) {
    for (int h = 0; h < band.length; h++) {
      double outcome = chances[h] > 1 - level ? 1 : 0;
      band[h] =
          index == Bands.LOWER
              ? Math.min(outcome, chances[h])
              : index == Bands.UPPER ? Math.max(outcome, chances[h]) : outcome;
    }
  }

  /**
   * Has a counter begin again from zero within a step.
   *
   * @param index of the first step after the reset
   * @param passed the share of that step that is counted before the reset; below 0 if the new count
   *     begins earlier
   */
  static void reset(double origin, double[] path, double[][] bands, int index, double passed) {
    double before = index == 0 ? origin : path[index - 1];
    double lost = before + passed * (path[index] - before);
    for (int h = index; bands.length > 0 && h < path.length; h++) {
      // What was uncertain of the total before the reset is lost with it. All bands shrink by one
      // factor, so that none crosses another.
      double settled = index == 0 ? 0 : width(bands, index - 1);
      double width = width(bands, h);
      double kept = width > settled ? Math.sqrt(1 - (settled / width) * (settled / width)) : 0;
      for (double[] band : bands) {
        band[h] = path[h] - lost + kept * (band[h] - path[h]);
      }
    }
    for (double[] band : bands) {
      rise(0, band, index, path.length);
    }
    for (int h = index; h < path.length; h++) {
      path[h] = Math.max(0, path[h] - lost);
    }
  }

  private static double width(double[][] bands, int index) {
    return bands[Bands.UPPER][index] - bands[Bands.LOWER][index];
  }
}
