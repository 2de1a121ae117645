package dev.prone.backtest;

/** One channel's errors in a backtest, beside those of repeating its last value. */
final class ChannelScore {
  private final String name;

  // By step ahead.
  private final long[] targets;
  private final double[] squaredErrors;
  private final double[] lastValueSquaredErrors;
  private final long[] intervals;
  private final long[] hits;

  // Welford's sums, over the rows to standardise by.
  private long samples;
  private double mean;
  private double squaredDeviations;

  ChannelScore(String name, int horizon) {
    this.name = name;
    targets = new long[horizon];
    squaredErrors = new double[horizon];
    lastValueSquaredErrors = new double[horizon];
    intervals = new long[horizon];
    hits = new long[horizon];
  }

  /** Scores one forecast value; index 0 is one step ahead. */
  void add(int index, double actual, Scorer.Path path) {
    double error = actual - path.values()[index];
    double lastValueError = actual - path.lastValue();
    if (Double.isNaN(error + lastValueError)) {
      return;
    }
    targets[index]++;
    squaredErrors[index] += error * error;
    lastValueSquaredErrors[index] += lastValueError * lastValueError;
    if (!Double.isNaN(path.lowerAt(index))) {
      intervals[index]++;
      hits[index] += path.lowerAt(index) <= actual && actual <= path.upperAt(index) ? 1 : 0;
    }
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

  Errors at(int index) {
    return new Errors(
        targets[index],
        squaredErrors[index],
        lastValueSquaredErrors[index],
        intervals[index],
        hits[index]);
  }

  Errors total() {
    Errors total = Errors.NONE;
    for (int index = 0; index < targets.length; index++) {
      total = total.plus(at(index));
    }
    return total;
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
