package dev.prone.backtest;

/** The variance of a population of values, by Welford's sums. */
final class Spread {
  private long count;
  private double mean;
  private double squaredDeviations;

  void add(double value) {
    double deviation = value - mean;
    mean += deviation / ++count;
    squaredDeviations += deviation * (value - mean);
  }

  double variance() {
    return squaredDeviations / count;
  }
}
