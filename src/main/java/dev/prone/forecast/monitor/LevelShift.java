package dev.prone.forecast.monitor;

import dev.prone.support.State;

/**
 * Tells when a channel that has kept to one level leaves it. Forecasts follow a gradual shift so
 * closely that their errors do not show it, so this looks at the values alone.
 */
final class LevelShift {
  private static final int FIRST_VALUES = 200;
  private static final double SHORT_RATE = 1.0 / 16;
  private static final double LONG_RATE = 1.0 / 500;

  /** A level is steady if it strays by less than this many usual moves. */
  private static final double STEADY = 0.45;

  /** A lone value pulls the short mean by no more than this many usual moves would. */
  private static final double CLIP = 4;

  /**
   * A departure of more than this many usual ones counts as evidence, and is little learned from.
   */
  private static final double ORDINARY = 3.5;

  /** The readings for which a shift must last. */
  private static final double LASTING = 20;

  /** A shift by less than this many usual moves is too small to matter. */
  private static final double LEAST = 0.1;

  private Threshold threshold = new Threshold(LASTING);
  private long count;
  private double recent;
  private double level;
  private double usualDeparture;
  private double training;

  /** Takes the latest value, and tells whether the level has shifted. */
  boolean add(Motion motion) {
    double value = motion.last();
    if (count < FIRST_VALUES && motion.isWild(value - recent, 1)) {
      restart(); // The value that the means began from may have been a glitch.
    }
    if (count++ == 0) {
      recent = level = value;
      training = 0;
    }
    double most = CLIP * (motion.usual() + usualDeparture);
    recent += Math.max(SHORT_RATE, 1.0 / count) * Math.max(-most, Math.min(most, value - recent));
    double departure = Math.abs(recent - level);
    double score = departure / Math.max(usualDeparture, LEAST * motion.usual());

    boolean judged = count >= FIRST_VALUES && usualDeparture < STEADY * motion.usual();
    double rate =
        Math.max(LONG_RATE, 1.0 / count)
            * (judged && score > ORDINARY ? ORDINARY * ORDINARY / (score * score) : 1);
    level += rate * (recent - level);
    usualDeparture += rate * (departure - usualDeparture);
    training = judged ? Math.max(0, training + Math.min(1, score - ORDINARY)) : 0;
    return threshold.crossedBy(training);
  }

  void shift(double jump) {
    recent += jump;
    level += jump;
  }

  /** Forgets the level, to learn the new one. */
  void restart() {
    count = 0;
  }

  /** The level that the channel has kept to. */
  double level() {
    return level;
  }

  /** The mean of its last few values. */
  double recent() {
    return recent;
  }

  State save() {
    return new State()
        .put("count", count)
        .put("means", new double[] {recent, level, usualDeparture, training})
        .put("limit", threshold.save());
  }

  static LevelShift restore(State state) {
    LevelShift shift = new LevelShift();
    shift.count = state.getLong("count");
    double[] means = state.getDoubles("means");
    shift.recent = means[0];
    shift.level = means[1];
    shift.usualDeparture = means[2];
    shift.training = means[3];
    shift.threshold = Threshold.restore(LASTING, state.getDoubles("limit"));
    return shift;
  }
}
