package dev.prone.forecast.prior;

import dev.prone.forecast.history.Series;
import dev.prone.support.FadingMean;

/** How a series moves: how far in so many steps, how smoothly, and how often not at all. */
final class Moves {
  private static final int[] LAGS = {1, 2, 4, 8, 16, 64, 256};

  /** The lags, by their place, over which bends are measured too. */
  private static final int[] BENT = {0, 2, 4};

  private static final int EARLIER_VALUES = 3;

  static final int INPUTS = 2 * LAGS.length + BENT.length + EARLIER_VALUES + 5;

  // The cells of each lag.
  private static final int SEEN = 0;
  private static final int RECENT = 1;
  private static final int USUAL = 2;
  private static final int BEND = 3;
  private static final int PER_LAG = 4;

  private static final int RECENTLY_STILL = PER_LAG * LAGS.length;
  private static final int USUALLY_STILL = RECENTLY_STILL + 1;
  private static final int STILL_FOR = RECENTLY_STILL + 2;
  private static final int RISING = RECENTLY_STILL + 3;
  private static final int SQUARE = RECENTLY_STILL + 4;
  private static final int CELLS = RECENTLY_STILL + 5;

  private final double[] cells = new double[CELLS];

  void add(Series series, double value) {
    for (int i = 0, at = 0; i < LAGS.length; i++, at += PER_LAG) {
      int lag = LAGS[i];
      double earlier = series.back(lag);
      if (Double.isNaN(earlier)) {
        continue;
      }
      double seen = ++cells[at + SEEN];
      double move = value - earlier;
      double rate = FadingMean.rate(500 + 8 * lag, seen);
      FadingMean.add(cells, at + RECENT, Math.abs(move), FadingMean.rate(10 + lag, seen));
      FadingMean.add(cells, at + USUAL, Math.abs(move), rate);
      if (i <= BENT[BENT.length - 1] && i % 2 == 0) {
        double before = earlier - series.back(2L * lag);
        FadingMean.add(
            cells, at + BEND, Math.abs(Double.isNaN(before) ? move : move - before), rate);
      }
      if (lag == 1) {
        addStep(move, seen, rate);
      }
    }
  }

  private void addStep(double move, double seen, double rate) {
    // Values that were equal may differ by the rounding of the history.
    boolean still = Math.abs(move) <= 1e-4 * cells[USUAL];
    FadingMean.add(cells, RECENTLY_STILL, still ? 1 : 0, FadingMean.rate(16, seen));
    FadingMean.add(cells, USUALLY_STILL, still ? 1 : 0, rate);
    FadingMean.add(cells, RISING, still ? 0 : Math.signum(move), FadingMean.rate(40, seen));
    FadingMean.add(cells, SQUARE, move * move, rate);
    cells[STILL_FOR] = still ? cells[STILL_FOR] + 1 : 0;
  }

  /** How far the series tends to move in about so many steps. */
  double within(int steps) {
    int at = 0;
    for (int i = 1; i < LAGS.length && LAGS[i - 1] * (long) LAGS[i] < steps * (long) steps; i++) {
      at = cells[PER_LAG * i + SEEN] > 2 ? PER_LAG * i : at;
    }
    return 0.7 * cells[at + USUAL] + 0.3 * cells[at + RECENT];
  }

  double usualStep() {
    return cells[USUAL];
  }

  void describe(Series series, Origin origin, Inputs inputs) {
    double least = origin.negligible;
    for (int at = 0; at < RECENTLY_STILL; at += PER_LAG) {
      if (cells[at + SEEN] == 0) {
        inputs.zeros(2);
      } else {
        inputs.ratio(cells[at + USUAL] + least, origin.deviation, 0.7);
        inputs.ratio(cells[at + RECENT] + least, cells[at + USUAL] + least, 1);
      }
    }
    for (int i : BENT) {
      inputs.ratio(cells[PER_LAG * i + BEND] + least, cells[PER_LAG * i + USUAL] + least, 2);
    }
    for (int back = 1; back <= EARLIER_VALUES; back++) {
      double move = series.back(back) - origin.value;
      inputs.put(Double.isNaN(move) ? 0 : move / (within(1) + least));
    }
    inputs.ratio(Math.sqrt(cells[SQUARE]) + least, usualStep() + least, 1.5);
    inputs.put(2 * cells[RECENTLY_STILL]);
    inputs.put(2 * cells[USUALLY_STILL]);
    inputs.ratio(1 + cells[STILL_FOR], 1, 0.5);
    inputs.put(2 * cells[RISING]);
  }
}
