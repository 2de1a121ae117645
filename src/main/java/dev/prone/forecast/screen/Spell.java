package dev.prone.forecast.screen;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import java.util.Arrays;

/** The values in a row that lie far outside a channel's range, with what was expected of each. */
final class Spell {
  /** Two sizes within this factor of each other may be one. */
  private static final double ALIKE = 4;

  /** A new unit that lies within this factor of a power of ten is that power. */
  private static final double ROUND = 1.15;

  /** The factor and the shift from Celsius to Fahrenheit, and back. */
  private static final double[][] TO_OTHER_DEGREES = {{1.8, 32}, {1 / 1.8, -32 / 1.8}};

  /** By how many degrees the forecast may have missed. */
  private static final double DEGREES_MISSED = 1.5;

  private double[] values = {};
  private double[] expected = {};
  private long[] indexes = {};

  void add(double value, double forecast, long index) {
    int length = values.length;
    values = Arrays.copyOf(values, length + 1);
    expected = Arrays.copyOf(expected, length + 1);
    indexes = Arrays.copyOf(indexes, length + 1);
    values[length] = value;
    expected[length] = forecast;
    indexes[length] = index;
  }

  int length() {
    return values.length;
  }

  long start() {
    return indexes[0];
  }

  double last() {
    return values[values.length - 1];
  }

  /** How many of its values differ from the one before. */
  int moves() {
    int moves = 0;
    for (int i = 1; i < values.length; i++) {
      moves += values[i] == values[i - 1] ? 0 : 1;
    }
    return moves;
  }

  /**
   * Converts the scale if the channel goes on as before in another unit or at another level, which
   * its steps show by their size.
   *
   * @return the factor of the new unit: 1 for a new level, and NaN if it is neither
   */
  double convert(Scale scale, double usualStep) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double foreseen = Arrays.stream(expected).average().orElseThrow();
    double steps = 0;
    for (int i = 1; i < values.length; i++) {
      steps += Math.abs(values[i] - values[i - 1]);
    }
    // Degrees are the one common unit whose zero moves too.
    for (double[] degrees : TO_OTHER_DEGREES) {
      double miss = Math.abs(mean - (degrees[0] * foreseen + degrees[1]));
      if (miss < degrees[0] * Math.min(DEGREES_MISSED, scale.greatest() - scale.least())) {
        scale.convert(degrees[0], degrees[1]);
        return degrees[0];
      }
    }
    double growth = steps / (values.length - 1) / usualStep;
    double factor = mean / foreseen;
    double asUnit = Math.abs(StrictMath.log(growth / factor));
    double asLevel = Math.abs(StrictMath.log(growth));
    if (asUnit < asLevel && asUnit < StrictMath.log(ALIKE)) {
      double power = StrictMath.pow(10, Math.rint(StrictMath.log10(factor)));
      factor = factor < ROUND * power && power < ROUND * factor ? power : factor;
      scale.convert(factor, 0);
      return factor;
    }
    if (asLevel < StrictMath.log(ALIKE)
        && Math.abs(mean - foreseen) > scale.greatest() - scale.least()) {
      scale.convert(1, mean - foreseen);
      return 1;
    }
    return Double.NaN;
  }

  /** Puts its values in the place of their stand-ins, and of those between them. */
  void enter(Scale scale, History history) {
    for (int i = 0; i < values.length; i++) {
      if (scale.reaches(values[i])) {
        scale.include(values[i]);
        long until =
            Math.min(
                i + 1 < values.length ? indexes[i + 1] : indexes[i] + 1,
                indexes[i] + History.EXACT);
        for (long index = indexes[i]; index < until; index++) {
          history.replace(index, scale.scaled(values[i]));
        }
      }
    }
  }

  void shift(double jump) {
    Arrays.setAll(values, i -> values[i] + jump);
    Arrays.setAll(expected, i -> expected[i] + jump);
  }
}
