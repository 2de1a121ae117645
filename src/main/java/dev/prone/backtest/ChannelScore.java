package dev.prone.backtest;

import dev.prone.forecast.ChannelKind;

/** One channel's errors in a backtest, beside those of repeating its last value. */
final class ChannelScore {
  private final String name;

  private ChannelKind kind = ChannelKind.PLAIN;

  // All are kept, since what a channel is may only show later.
  private final ErrorsByStep plain = new ErrorsByStep(ChannelKind.PLAIN);
  private final ErrorsByStep onCircle = new ErrorsByStep(ChannelKind.ANGLE);
  private final ErrorsByStep withoutResets = new ErrorsByStep(ChannelKind.PLAIN);
  private final QuantileErrors plainQuantiles = new QuantileErrors();
  private final QuantileErrors quantilesOnCircle = new QuantileErrors();

  // Welford's sums, over the rows to standardise by.
  private long samples;
  private double mean;
  private double squaredDeviations;

  ChannelScore(String name) {
    this.name = name;
  }

  /** Scores a forecast against as much as has come true of it. */
  void add(ForecastPath path) {
    plain.add(path);
    onCircle.add(path);
    plainQuantiles.add(path, ChannelKind.PLAIN);
    quantilesOnCircle.add(path, ChannelKind.ANGLE);
    if (!path.spansReset()) {
      withoutResets.add(path);
    }
  }

  void takeFor(ChannelKind latest) {
    kind = latest;
  }

  /** What it was last taken for, which decides how all its forecasts are scored. */
  ChannelKind kind() {
    return kind;
  }

  boolean isCounter() {
    return kind.type() == ChannelKind.Type.COUNTER;
  }

  void addToVariance(double value) {
    double deviation = value - mean;
    mean += deviation / ++samples;
    squaredDeviations += deviation * (value - mean);
  }

  String name() {
    return name;
  }

  /** Of the population of values given to {@link #addToVariance}. */
  double variance() {
    return squaredDeviations / samples;
  }

  private ErrorsByStep errors() {
    return kind.type() == ChannelKind.Type.ANGLE ? onCircle : plain;
  }

  QuantileErrors quantileErrors() {
    return kind.type() == ChannelKind.Type.ANGLE ? quantilesOnCircle : plainQuantiles;
  }

  Errors at(int index) {
    return errors().at(index);
  }

  Errors total() {
    return errors().total();
  }

  /** By plain differences, even for an angle. */
  Errors plainTotal() {
    return plain.total();
  }

  /** Of the forecasts with no reset in their horizon. */
  Errors totalWithoutResets() {
    return withoutResets.total();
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
