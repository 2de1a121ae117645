package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;
import java.util.Arrays;

/** Repeats a channel's last season. Its mean error in the past is the scale of MASE. */
final class SeasonalNaive {
  /** Enough to keep the first values until the step, and so the season, is known. */
  private static final int LEAST_LENGTH = 16;

  /** By position, modulo the length. */
  private double[] values = {};

  /** The position of each value, as steps may be skipped. */
  private long[] positions = {};

  private long position;
  private int season = 1;
  private double errors;
  private long count;

  /** Moves to a position, counted in steps, which may have no value. */
  void moveTo(long latest, int steps) {
    position = latest;
    if (steps > 1.1 * season || steps < season / 1.1) {
      // Errors at another distance are no measure for this one; jitter in the step is no change.
      errors = 0;
      count = 0;
    }
    season = steps;
    if (season >= values.length) {
      grow(Math.max(LEAST_LENGTH, 2 * season));
    }
  }

  private void grow(int length) {
    double[] kept = values;
    long[] places = positions;
    values = new double[length];
    positions = new long[length];
    forget();
    for (int index = 0; index < kept.length; index++) {
      if (!Double.isNaN(kept[index]) && places[index] > position - length) {
        put(places[index], kept[index]);
      }
    }
  }

  private void put(long place, double value) {
    values[Math.floorMod(place, values.length)] = value;
    positions[Math.floorMod(place, values.length)] = place;
  }

  /** After a break, the earlier values have no known distance from the present. */
  void forget() {
    Arrays.fill(values, Double.NaN);
  }

  void add(double value, ChannelKind kind) {
    addError(kind.difference(value, at(position - season)));
    put(position, value);
  }

  void addError(double error) {
    if (!Double.isNaN(error)) {
      errors += Math.abs(error);
      count++;
    }
  }

  private double at(long earlier) {
    int index = Math.floorMod(earlier, values.length);
    return positions[index] == earlier ? values[index] : Double.NaN;
  }

  /** NaN until a season has passed. */
  double meanError() {
    return errors / count;
  }

  /** The forecast of a season or of the horizon, if that is shorter; gaps get the last value. */
  double[] cycle(int horizon, double lastValue) {
    double[] cycle = new double[Math.min(season, horizon)];
    for (int index = 0; index < cycle.length; index++) {
      double earlier = season > 1 ? at(position + index + 1 - season) : Double.NaN;
      cycle[index] = Double.isNaN(earlier) ? lastValue : earlier;
    }
    return cycle;
  }
}
