package dev.prone.forecast.monitor;

/** Tells when a channel has held one value for far longer than is its habit. */
final class StuckDetector {
  /** A channel must have moved this often before standing still means anything. */
  private static final int FIRST_MOVES = 20;

  /** A channel that never repeats a value is stuck after this many readings of one. */
  private static final double SHORTEST = 24;

  /** Any other gets this many times its mean repeats more, and this many times its longest run. */
  private static final double MEAN_REPEATS = 60;

  private static final double LONGEST_RUNS = 2.5;

  /** The readings for which a channel may rest at its floor, as light and flow do at night. */
  private static final int REST = 1000;

  /** A channel that is missing for this many readings is gone, not stuck. */
  private static final int GONE = 500;

  private static final double RATE = 1.0 / 200;
  private static final double FADE = 1 - 1.0 / 6000;

  private double meanRun = 1;
  private double longestRun;

  /** When the longest run last grew, in seconds since the epoch. */
  private double longestAt = Double.NaN;

  private double lowest = Double.POSITIVE_INFINITY;
  private boolean atFloor;
  private boolean stuck;
  private long run;
  private long since;
  private long lastSeen;

  /** Takes the latest value. */
  void add(Monitor.Step step, Motion motion, boolean mayRest) {
    lastSeen = step.clock();
    if (motion.repeats() > 1) {
      run++;
      stuck |= !mayRest && motion.moves() >= FIRST_MOVES && run >= limit();
      longestAt = run >= longestRun * FADE ? step.epochSeconds() : longestAt;
      return;
    }
    stuck = false;
    if (motion.moves() > 0) {
      double ended = motion.moves() < FIRST_MOVES ? (double) run : Math.min((double) run, limit());
      longestRun = Math.max(longestRun * FADE, ended);
      meanRun += Math.max(RATE, 1.0 / motion.moves()) * (Math.min(ended, 4 * meanRun) - meanRun);
    }
    // A sensor that fails to its lowest value gets there by a leap.
    boolean gently = motion.move() <= 4 * motion.usual();
    atFloor = gently && motion.last() <= lowest;
    lowest = gently ? Math.min(lowest, motion.last()) : lowest;
    run = 1;
    since = step.clock();
  }

  /** Takes back the longest run, and one that is under way, if they reached into that time. */
  void forget(double from, double to) {
    if (longestAt >= from && longestAt < to) {
      longestRun = 0;
      run = 1;
      stuck = false;
    }
  }

  boolean isStuck(long clock) {
    return stuck && clock - lastSeen < GONE;
  }

  /** Whether the present run is too long to be the mere coarseness of the sensor. */
  boolean isResting() {
    return run > 4 * meanRun;
  }

  /** The step at which the present value first came. */
  long since() {
    return since;
  }

  private double limit() {
    double byHabit = Math.max(SHORTEST + MEAN_REPEATS * (meanRun - 1), LONGEST_RUNS * longestRun);
    return Math.max(byHabit, atFloor ? REST : 0);
  }
}
