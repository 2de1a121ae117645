package dev.prone.forecast.monitor;

/**
 * How one channel moves from reading to reading, whatever was forecast: a yardstick in its units.
 */
final class Motion {
  /** A lone spike makes two moves, so the least of three is an ordinary one. */
  private static final int FIRST_MOVES = 3;

  /** A change of this many usual moves for each step is a glitch, and no measure of anything. */
  private static final double WILD = 1000;

  /** A channel that never moved in this many readings is taken for a constant. */
  private static final int ASLEEP = 100;

  private static final double RATE = 1.0 / 64;
  private static final double MAX_GROWTH = 16;

  private double last = Double.NaN;
  private transient double change;
  private transient boolean awoke;
  private double usual;

  private double smallest = Double.POSITIVE_INFINITY;
  private long moves;
  private long repeats;

  /** Takes a value that is not missing. */
  void add(double value) {
    change = Double.isNaN(last) ? 0 : value - last;
    double move = move();
    last = value;
    awoke = moves == 0 && move > 0 && repeats >= ASLEEP;

    if (move == 0) {
      repeats++;
      return;
    }
    repeats = 1;
    moves++;
    smallest = Math.min(smallest, move);
    if (moves == FIRST_MOVES) {
      usual = smallest;
    } else if (moves > FIRST_MOVES) {
      usual += Math.max(RATE, 1.0 / moves) * (Math.min(move, MAX_GROWTH * usual) - usual);
    }
  }

  void shift(double jump) {
    last += jump;
  }

  /** The latest value; NaN before the first. */
  double last() {
    return last;
  }

  /** The size of the latest change, which may be 0. */
  double move() {
    return Math.abs(change);
  }

  double change() {
    return change;
  }

  /** The mean size of recent changes other than 0; 0 until there were a few. */
  double usual() {
    return usual;
  }

  /** Whether the latest change was the first of a constant. */
  boolean awoke() {
    return awoke;
  }

  long moves() {
    return moves;
  }

  /** How many readings in a row have had the latest value. */
  long repeats() {
    return repeats;
  }

  boolean isWild(double change, int steps) {
    return Math.abs(change) > WILD * usual * steps;
  }
}
