package dev.prone.backtest;

import dev.prone.backtest.ChannelScore.Errors;
import dev.prone.forecast.ChannelKind;
import java.util.ArrayList;
import java.util.List;

/** Sums of errors for each step ahead, with distances as one kind of channel measures them. */
final class ErrorsByStep {
  private final ChannelKind measure;
  private final List<Errors> steps = new ArrayList<>();

  ErrorsByStep(ChannelKind measure) {
    this.measure = measure;
  }

  void add(ForecastPath path) {
    for (int index = 0; index < path.horizon(); index++) {
      double actual = path.actual[index];
      double error = measure.difference(actual, path.values[index]);
      double last = measure.difference(actual, path.lastValue);
      int intervals = Double.isNaN(path.lower[index]) ? 0 : 1;
      int hits = measure.holds(path.lower[index], path.upper[index], actual) ? intervals : 0;
      if (index == steps.size()) {
        steps.add(Errors.NONE);
      }
      if (!Double.isNaN(error + last)) {
        steps.set(
            index, at(index).plus(new Errors(1, error * error, last * last, intervals, hits)));
      }
    }
  }

  /** Index 0 is one step ahead. */
  Errors at(int index) {
    return index < steps.size() ? steps.get(index) : Errors.NONE;
  }

  Errors total() {
    return steps.stream().reduce(Errors.NONE, Errors::plus);
  }
}
