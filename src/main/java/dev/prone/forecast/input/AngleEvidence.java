package dev.prone.forecast.input;

import dev.prone.support.State;

/**
 * Tells whether a channel is an angle in degrees: it keeps within one turn, comes close to both
 * ends, and leaps from one end to the other as a direction does that passes north.
 */
final class AngleEvidence {
  private static final double TURN = 360;
  private static final int FIRST_LEAPS = 3;

  /** The most that the two ends may lie apart, unless the sensor's own steps are larger. */
  private static final double SEAM = 5;

  /** In sectors of 10 degrees. A load that is either off or at 355 fills only one of the first. */
  private static final long FIRST_QUARTER = (1L << 9) - 1;

  private static final long LAST_QUARTER = FIRST_QUARTER << 27;

  /** A few values outside the turn are error codes, such as -1 and 999. A quantity has many. */
  private static final double MAX_CODES = 2.5;

  private static final double CODES_FADE = 1 - 1.0 / 500;

  private final double start;
  private double code = Double.NaN;
  private double otherCode = Double.NaN;
  private double strangers;
  private double previous = Double.NaN;
  private double low = TURN;
  private double high;
  private double smallestMove = TURN;
  private long sectors;
  private long leaps;
  private long leapsWanted = FIRST_LEAPS;

  /** For a turn that begins at 0 or at -180. */
  AngleEvidence(double start) {
    this.start = start;
  }

  void add(double value) {
    double degrees = value - start;
    if (degrees < 0 || degrees > TURN) {
      if (value != code && value != otherCode) {
        otherCode = code;
        code = value;
        if (++strangers > MAX_CODES) {
          forget();
        }
      }
      return;
    }
    strangers = strangers < 1e-3 ? 0 : CODES_FADE * strangers;
    double move = Math.abs(degrees - previous);
    leaps += move > 0.75 * TURN ? 1 : 0;
    smallestMove = move > 0 && move < smallestMove ? move : smallestMove;
    low = degrees < low ? degrees : low;
    high = degrees > high ? degrees : high;
    sectors |= 1L << Math.min(35, (int) (degrees / 10));
    previous = degrees;
  }

  private void forget() {
    leapsWanted += 2 * leaps;
    strangers = MAX_CODES;
    leaps = 0;
    sectors = 0;
    low = TURN;
    high = 0;
    previous = Double.NaN;
  }

  boolean holds() {
    return leaps >= leapsWanted
        && TURN - high + low <= Math.max(SEAM, 1.01 * Math.min(smallestMove, TURN / 8))
        && Long.bitCount(sectors & FIRST_QUARTER) > 1
        && Long.bitCount(sectors & LAST_QUARTER) > 1;
  }

  State save() {
    return new State()
        .put("previous", previous)
        .put("low", low)
        .put("code", code)
        .put("otherCode", otherCode)
        .put("strangers", strangers)
        .put("high", high)
        .put("smallestMove", smallestMove)
        .put("sectors", sectors)
        .put("leaps", leaps)
        .put("leapsWanted", leapsWanted);
  }

  static AngleEvidence restore(double start, State state) {
    AngleEvidence restored = new AngleEvidence(start);
    restored.previous = state.getDouble("previous");
    restored.code = state.getDouble("code");
    restored.otherCode = state.getDouble("otherCode");
    restored.strangers = state.getDouble("strangers");
    restored.low = state.getDouble("low");
    restored.high = state.getDouble("high");
    restored.smallestMove = state.getDouble("smallestMove");
    restored.sectors = state.getLong("sectors");
    restored.leaps = state.getLong("leaps");
    restored.leapsWanted = state.getLong("leapsWanted");
    return restored;
  }
}
