package dev.prone.forecast.monitor;

/** Where a channel's values lie in the long run. Errors are often small near their floor. */
final class ValueRange {
  private static final double RATE = 1.0 / 2000;

  /** A floor that is not visited rises towards the mean. */
  private static final double FLOOR_RATE = RATE / 5;

  /** In mean deviations, the most that a value counts for. */
  private static final double CLIP = 8;

  /** In mean deviations, the height of the floor itself, so that it has a logarithm. */
  private static final double LEAST_HEIGHT = 0.03;

  private static final double GREATEST_HEIGHT = 20;

  private double count;
  private double mean;
  private double deviation;
  private double floor;

  /** One over the mean's height; 0 while all values are alike. */
  private double perHeight;

  /** Takes the channel's latest value. */
  void add(Motion motion) {
    if (motion.isWild(motion.move(), 1)) {
      return;
    }
    if (count++ == 0) {
      mean = floor = motion.last();
    }
    double most = CLIP * (deviation + motion.usual());
    double departure = ErrorScale.clamp(motion.last() - mean, -most, most);
    double rate = count * RATE < 1 ? 1 / count : RATE;
    floor = Math.min(mean + departure, floor + FLOOR_RATE * (mean - floor));
    mean += rate * departure;
    deviation += rate * (Math.abs(departure) - deviation);
    measure();
  }

  private void measure() {
    double least = LEAST_HEIGHT * deviation;
    perHeight = least > Double.MIN_NORMAL ? 1 / (mean - floor + least) : 0;
  }

  void shift(double jump) {
    mean += jump;
    floor += jump;
    measure();
  }

  /** The logarithm of a value's height above the floor, over that of the mean. */
  double logHeight(double value) {
    if (perHeight == 0) {
      return 0;
    }
    double height = ((value > floor ? value - floor : 0) + LEAST_HEIGHT * deviation) * perHeight;
    return RoughLog.log(height < GREATEST_HEIGHT ? height : GREATEST_HEIGHT);
  }
}
