package dev.prone.forecast.panel;

/**
 * Where a member's path may go, as a scaled change from its origin. A relifted path can blow up,
 * and even a small weight would then carry it into the forecast.
 *
 * @param widening how far {@code low} and {@code high} move out with each step ahead
 * @param floor with {@code ceiling}, the limits that no widening passes
 */
record PathBounds(double low, double high, double widening, double floor, double ceiling) {
  /** In ranges seen: a control may drive a channel far beyond where it has been. */
  static final double DRIVEN = 100;

  private static final double MARGIN = 0.25;

  /** A little more than the range seen, with room for a drift to go on. */
  static PathBounds free(SpikeGate gate, double origin, double drift) {
    PathBounds near = around(gate, origin, MARGIN);
    return new PathBounds(
        near.low,
        near.high,
        2 * drift,
        Math.min(0, gate.floor() - origin),
        Math.max(0, gate.ceiling() - origin));
  }

  /** The range seen, and so many times that range on either side. */
  static PathBounds around(SpikeGate gate, double origin, double ranges) {
    double margin = ranges * (gate.high() - gate.low());
    return new PathBounds(
        Math.min(0, gate.low() - margin - origin),
        Math.max(0, gate.high() + margin - origin),
        0,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  /** Moves what lies outside to the nearest edge, and NaN to no change. */
  void hold(double[][] paths) {
    double nearLow = Math.max(floor, low);
    double nearHigh = Math.min(ceiling, high);
    for (double[] path : paths) {
      for (int h = 0; h < path.length; h++) {
        if (!(path[h] >= nearLow && path[h] <= nearHigh)) {
          path[h] = Double.isNaN(path[h]) ? 0 : held(path[h], (h + 1) * widening);
        }
      }
    }
  }

  private double held(double change, double room) {
    return Math.max(Math.max(floor, low - room), Math.min(Math.min(ceiling, high + room), change));
  }
}
