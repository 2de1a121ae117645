package dev.prone.forecast.automatic;

/**
 * Converts between a channel's changes from its newest value, by step ahead, and the series that
 * are forecast in its place: a counter's rises, and an angle's cosine and sine.
 */
final class Changes {
  private Changes() {}

  /** Those that the known inputs account for, from their effects. A counter's rises add up. */
  static double[] explained(double[] effects, boolean counter) {
    double[] changes = new double[Math.max(0, effects.length - 1)];
    for (int h = 0; h < changes.length; h++) {
      changes[h] = effects[h + 1] + (!counter ? -effects[0] : h == 0 ? 0 : changes[h - 1]);
    }
    return changes;
  }

  /** Adds so many times each step's change to a path with so many values for each. */
  static void add(double[] path, int width, double[] changes, int times) {
    for (int i = 0; i < Math.min(path.length, width * changes.length); i++) {
      path[i] += times * changes[i / width];
    }
  }

  /** A counter's, from the forecast of its mean rise up to each step. */
  static double[] ofCounter(SeriesModel.Paths rises) {
    double[] changes = rises.means();
    for (int h = 0; h < changes.length; h++) {
      changes[h] = (h + 1) * (rises.origin() + changes[h]);
    }
    return changes;
  }

  /** Turns a counter's, in place, into each step's rise less the present one. */
  static void toRises(double[] changes, double rise) {
    for (int h = changes.length - 1; h >= 0; h--) {
      changes[h] -= rise + (h == 0 ? 0 : changes[h - 1]);
    }
  }

  /**
   * An angle's, each the shorter way round from the one before.
   *
   * @param radians in one of its units
   */
  static double[] ofAngle(
      SeriesModel.Paths cosine, SeriesModel.Paths sine, double newest, double radians) {
    double[] changes = new double[cosine.means().length];
    double present = radians * newest;
    double turned = 0;
    for (int h = 0; h < changes.length && radians > 0; h++) {
      double direction =
          StrictMath.atan2(sine.origin() + sine.means()[h], cosine.origin() + cosine.means()[h]);
      turned += Math.IEEEremainder(direction - present - turned, 2 * Math.PI);
      changes[h] = turned / radians;
    }
    return changes;
  }
}
