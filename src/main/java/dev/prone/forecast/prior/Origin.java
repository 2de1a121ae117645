package dev.prone.forecast.prior;

/** What all the steps of one forecast share. It is workspace, and is filled anew for each. */
final class Origin {
  final double[] levels = new double[Levels.COUNT];
  final double[] slopes = new double[Levels.SLOPES];
  final double[] workspace = new double[32];

  double value;

  /** The unit in which the origin is described. */
  double deviation;

  /** Added to sizes, so that no ratio of two is undefined. */
  double negligible;
}
