package dev.prone.forecast.kind;

import dev.prone.forecast.ChannelKind;

/**
 * Tells whether a channel is an angle of one range: it keeps within that, fills it up to both ends,
 * and crosses between them as a direction does that passes north. All measures are in turns.
 */
final class AngleEvidence {
  private static final double CROSSINGS = 3;

  /** Of the moves of uniform noise that pass half a turn, one in four looks like a crossing. */
  private static final double NOISE_COST = 1.0 / 3;

  private static final double MAX_CROSSINGS = 100;

  /** The most that the two ends may lie apart, unless that is one notch of a coarse sensor. */
  private static final double SEAM = 5.0 / 360;

  private static final double MAX_NOTCH = 1.01 / 8;

  /** 3.142 is π, rounded. */
  private static final double ROUNDING = 1e-3;

  /** A few values outside the turn are error codes, such as -1 and 999. A quantity has many. */
  private static final double MAX_CODES = 2.5;

  private static final double CODES_FADE = 1 - 1.0 / 500;

  private final transient ChannelKind kind;
  private double code = Double.NaN;
  private double otherCode = Double.NaN;
  private double codes;
  private double previous = Double.NaN;
  private double notch = 1;

  /** The least and the greatest distance from north, after it and before it. */
  private double[] nearest = {1, 1};

  private double[] farthest = {0, 0};

  /** Beyond those that noise would explain. */
  private double crossings;

  private boolean holds;

  AngleEvidence(ChannelKind kind) {
    this.kind = kind;
  }

  static boolean isOutside(ChannelKind kind, double value) {
    double slack = ROUNDING * kind.turn();
    return value < kind.min() - slack || value > kind.max() + slack;
  }

  ChannelKind kind() {
    return kind;
  }

  boolean holds() {
    return holds;
  }

  void add(double value) {
    if (isOutside(kind, value)) {
      addCode(value);
      return;
    }
    codes = codes < 1e-3 ? 0 : CODES_FADE * codes;
    double turns = (value - kind.min()) / kind.turn();
    double move = Math.abs(turns - previous);
    previous = turns;
    notch = move > 0 && move < notch ? move : notch;
    if (move > 0.5) {
      crossings += move > 0.75 ? 1 : -NOISE_COST;
      crossings = Math.max(-MAX_CROSSINGS, Math.min(MAX_CROSSINGS, crossings));
    }
    int side = turns < 0.5 ? 0 : 1;
    double distance = Math.abs(turns - side);
    nearest[side] = Math.min(nearest[side], distance);
    farthest[side] = Math.max(farthest[side], distance);
    holds |= crossings >= CROSSINGS && endsMeet();
  }

  /** A load that is either off or at 358 has a gap that is wider than its values on one side. */
  private boolean endsMeet() {
    double gap = nearest[0] + nearest[1];
    boolean oneNotch = notch <= MAX_NOTCH && Math.abs(gap - notch) < notch / 10;
    return (gap <= SEAM || oneNotch)
        && gap < Math.min(farthest[0] - nearest[0], farthest[1] - nearest[1]);
  }

  private void addCode(double value) {
    if (value == code || value == otherCode) {
      return;
    }
    otherCode = code;
    code = value;
    if (++codes > MAX_CODES) {
      // The crossings that misled must be made up for.
      crossings = -Math.abs(crossings);
      codes = MAX_CODES;
      holds = false;
      previous = Double.NaN;
      nearest[0] = nearest[1] = 1;
      farthest[0] = farthest[1] = 0;
    }
  }
}
