package dev.prone.forecast.total;

import dev.prone.forecast.history.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The outputs' past, as it was read. */
final class RowHistory {
  private final List<History> histories = new ArrayList<>(0);

  /** By output, the sum of its jumps. The histories hold values less those that had come. */
  private double[] jumps = {};

  /** Takes a row that lies so many steps after the one before; negative if that is not known. */
  void add(double[] outputs, long steps) {
    if (steps < 0 || outputs.length != jumps.length) {
      histories.clear();
      jumps = new double[outputs.length];
      Arrays.stream(outputs).forEach(any -> histories.add(new History()));
    }
    for (int j = 0; j < outputs.length; j++) {
      histories.get(j).skip(Math.max(0, steps - 1));
      histories.get(j).add(outputs[j] - jumps[j], true);
    }
  }

  void shift(int output, double jump) {
    if (output < jumps.length) {
      jumps[output] += jump;
    }
  }

  double before(int output, long steps) {
    return output < jumps.length
        ? histories.get(output).at(histories.get(output).count() - 1 - steps) + jumps[output]
        : Double.NaN;
  }
}
