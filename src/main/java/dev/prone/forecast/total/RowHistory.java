package dev.prone.forecast.total;

import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.shared.Forecaster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/**
 * The outputs' past as it was read. A total needs this beside a forecaster's histories, which leave
 * out a real dip as they do an error code, and which an explicit model does not keep.
 */
final class RowHistory {
  private final List<History> histories = new ArrayList<>(0);

  /** By output, the sum of its jumps. The histories hold values less those that had come. */
  private double[] jumps = {};

  /** Of the latest row. */
  private double latest = Double.NaN;

  void add(double[] outputs, int counted, double time, double step) {
    double apart = counted > 0 ? counted : Math.rint((time - latest) / step);
    long steps = apart > 0 && apart < History.REACH ? (long) apart : -1;
    latest = time;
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

  /** An output's values by steps back: what was read, unless its history has better. */
  LongToDoubleFunction past(int output, Forecaster forecaster, List<ChannelHistory> screened) {
    if (screened.isEmpty()) {
      return steps -> before(output, steps);
    }
    return steps -> {
      double read = before(output, steps);
      double kept = forecaster.before(output, steps);
      boolean noCode = read != kept && Math.abs(read - kept) <= 2 * Math.abs(kept);
      return noCode && Double.isNaN(screened.get(output).observed(steps)) ? read : kept;
    };
  }

  private double before(int output, long steps) {
    return output < jumps.length
        ? histories.get(output).at(histories.get(output).count() - 1 - steps) + jumps[output]
        : Double.NaN;
  }
}
