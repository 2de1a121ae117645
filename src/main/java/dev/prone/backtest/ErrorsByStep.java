package dev.prone.backtest;

import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.ChannelKind;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums of errors for each step ahead, with distances as one kind of channel measures them. */
final class ErrorsByStep {
  private final ChannelKind measure;
  private long[] targets = {};
  private double[] squared = {};
  private double[] lastValueSquared = {};
  private long[] intervals = {};
  private long[] hits = {};

  ErrorsByStep(ChannelKind measure) {
    this.measure = measure;
  }

  void add(ForecastPath path) {
    if (path.horizon() > targets.length) {
      targets = Arrays.copyOf(targets, path.horizon());
      squared = Arrays.copyOf(squared, path.horizon());
      lastValueSquared = Arrays.copyOf(lastValueSquared, path.horizon());
      intervals = Arrays.copyOf(intervals, path.horizon());
      hits = Arrays.copyOf(hits, path.horizon());
    }
    for (int index = 0; index < path.horizon(); index++) {
      double actual = path.actualAt(index);
      double error = measure.difference(actual, path.valueAt(index));
      double lastValueError = measure.difference(actual, path.lastValue());
      if (Double.isNaN(error + lastValueError)) {
        continue;
      }
      targets[index]++;
      squared[index] += error * error;
      lastValueSquared[index] += lastValueError * lastValueError;
      if (!Double.isNaN(path.lowerAt(index))) {
        intervals[index]++;
        hits[index] += measure.holds(path.lowerAt(index), path.upperAt(index), actual) ? 1 : 0;
      }
    }
  }

  /** Index 0 is one step ahead. */
  Errors at(int index) {
    return index < targets.length
        ? new Errors(
            targets[index], squared[index], lastValueSquared[index], intervals[index], hits[index])
        : Errors.NONE;
  }

  Errors total() {
    return IntStream.range(0, targets.length).mapToObj(this::at).reduce(Errors.NONE, Errors::plus);
  }
}
