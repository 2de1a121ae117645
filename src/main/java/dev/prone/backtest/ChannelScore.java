package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;
import java.util.HashMap;
import java.util.Map;

/** One channel's errors in a backtest, beside those of repeating its last value. */
final class ChannelScore {
  private final String name;

  private ChannelKind kind = ChannelKind.PLAIN;

  // All are kept, since what a channel is may only show later.
  private final Measure plain = new Measure(ChannelKind.PLAIN);
  private final ErrorsByStep withoutResets = new ErrorsByStep(ChannelKind.PLAIN);

  /** By the full turn: those that can be found, and one that is declared. */
  private final Map<Double, Measure> onCircle = new HashMap<>();

  private Measure measure = plain;

  /** Of the values in the rows to standardise by. */
  final Spread spread = new Spread();

  ChannelScore(String name) {
    this.name = name;
    measureOf(ChannelKind.ANGLE);
    measureOf(ChannelKind.angle(0, 2 * Math.PI));
  }

  /** Scores a forecast against as much as has come true of it. */
  void add(ForecastPath path) {
    plain.add(path);
    onCircle.values().forEach(circle -> circle.add(path));
    if (!path.spansReset()) {
      withoutResets.add(path);
    }
  }

  void takeFor(ChannelKind latest) {
    kind = latest;
    measure = measureOf(latest);
  }

  private Measure measureOf(ChannelKind any) {
    return any.type() == ChannelKind.Type.ANGLE
        ? onCircle.computeIfAbsent(any.turn(), turn -> new Measure(any))
        : plain;
  }

  /** What it was last taken for, which decides how all its forecasts are scored. */
  ChannelKind kind() {
    return kind;
  }

  boolean isCounter() {
    return kind.type() == ChannelKind.Type.COUNTER;
  }

  String name() {
    return name;
  }

  QuantileErrors quantileErrors() {
    return measure.quantiles();
  }

  Errors at(int index) {
    return measure.errors().at(index);
  }

  Errors total() {
    return measure.errors().total();
  }

  /** By plain differences, even for an angle. */
  Errors plainTotal() {
    return plain.errors().total();
  }

  /** Of the forecasts with no reset in their horizon. */
  Errors totalWithoutResets() {
    return withoutResets.total();
  }

  /** The errors as one kind of channel measures distances. */
  private record Measure(ChannelKind kind, ErrorsByStep errors, QuantileErrors quantiles) {
    Measure(ChannelKind kind) {
      this(kind, new ErrorsByStep(kind), new QuantileErrors());
    }

    void add(ForecastPath path) {
      errors.add(path);
      quantiles.add(path, kind);
    }
  }

  /** Sums over some forecast values. A mean of none is NaN. */
  record Errors(long targets, double squared, double lastValueSquared, long intervals, long hits) {
    static final Errors NONE = new Errors(0, 0, 0, 0, 0);

    Errors plus(Errors more) {
      return new Errors(
          targets + more.targets,
          squared + more.squared,
          lastValueSquared + more.lastValueSquared,
          intervals + more.intervals,
          hits + more.hits);
    }

    double mse() {
      return squared / targets;
    }

    double lastValueMse() {
      return lastValueSquared / targets;
    }

    double ratio() {
      return lastValueSquared > 0 ? squared / lastValueSquared : Double.NaN;
    }

    double coverage() {
      return (double) hits / intervals;
    }
  }
}
