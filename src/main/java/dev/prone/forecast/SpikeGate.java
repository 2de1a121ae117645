package dev.prone.forecast;

import dev.prone.support.State;

/**
 * Keeps one channel's wild values from the panel, and takes the offset and unit out of the rest.
 *
 * <p>A value far outside the range seen is held back. If the channel stays there, it has shifted;
 * if values of that size keep coming back, they are part of the signal.
 */
final class SpikeGate {
  enum Verdict {
    USUAL,
    /** Not to be learned from, as it may be a spike. */
    HELD,
    /** The channel has moved to another level, and this value does not follow from the last. */
    SHIFTED,
    /** The offset and unit are new, and nothing measured in the old ones still counts. */
    RESTARTED
  }

  /** In ranges beyond the range: a value that is held, and one that is not even repeated. */
  private static final double FAR = 8;

  private static final double ABSURD = 1e6;

  /** Two excursions are of one kind if their sizes are within this factor. */
  private static final double ALIKE = 30;

  /** Past this many units, products of values would leave the range of floats. */
  private static final double MOST_UNITS = 1e15;

  private static final int ABSURD_RUN = 4;
  private static final double SHRINK = 1.0 / 4000;

  private double offset;
  private double unit;
  private double low;
  private double high;
  private long admitted;
  private double held;
  private int heldRun;

  private final Stop floor = new Stop();

  /** Sees the values negated. */
  private final Stop ceiling = new Stop();

  /** The size of the last excursion that was held. */
  private double familiar;

  /** Judges the next reading. */
  Verdict judge(double value) {
    if (admitted == 0) {
      return restart(value);
    }
    double excess = excess(value);
    boolean seenBefore = heldRun == 0 && alike(excess, familiar) && !isAbsurd(value);
    if (excess <= FAR * (high - low) || seenBefore) {
      return admit(value, Verdict.USUAL);
    }
    heldRun = heldRun > 0 && alike(excess, excess(held)) ? heldRun + 1 : 1;
    if (heldRun >= (isAbsurd(value) ? ABSURD_RUN : 2)) {
      return shift(value);
    }
    held = value;
    familiar = excess;
    return Verdict.HELD;
  }

  /** Judges a value that has no neighbour in time to bear it out: only an absurd one is held. */
  Verdict judgeAlone(double value) {
    if (admitted > 0 && !isAbsurd(value)) {
      return admit(value, Verdict.USUAL);
    }
    return admitted > 0 && ++heldRun < ABSURD_RUN ? Verdict.HELD : restart(value);
  }

  private Verdict shift(double value) {
    double movement = Math.max(high - low, Math.abs(value - held));
    if (admitted == 1) {
      // The lone first value may have been the spike.
      restart(held);
      return admit(value, Verdict.SHIFTED);
    }
    if (movement > 0 && excess(value) > ABSURD * movement) {
      // Moving the offset along keeps so vast a jump out of every sum of squares.
      double jump = value - (low + high) / 2;
      offset += jump;
      low += jump;
      high += jump;
    }
    return admit(value, Verdict.SHIFTED);
  }

  private Verdict admit(double value, Verdict verdict) {
    if (unit == 0) {
      unit = Math.abs(value - offset);
    } else if (Math.abs(value - offset) > MOST_UNITS * unit) {
      return restart(value);
    }
    low = Math.min(value, low + SHRINK * (value - low));
    high = Math.max(value, high + SHRINK * (value - high));
    floor.add(value);
    ceiling.add(-value);
    admitted++;
    heldRun = 0;
    return verdict;
  }

  private Verdict restart(double value) {
    Verdict verdict = unit > 0 ? Verdict.RESTARTED : Verdict.SHIFTED;
    offset = value;
    low = value;
    high = value;
    unit = 0;
    familiar = 0;
    admitted = 1;
    heldRun = 0;
    return verdict;
  }

  private double excess(double value) {
    return Math.max(low - value, value - high);
  }

  private static boolean alike(double size, double other) {
    return size < ALIKE * other && other < ALIKE * size;
  }

  boolean isAbsurd(double value) {
    return high > low && excess(value) > ABSURD * (high - low);
  }

  /** The value in the panel's own terms; 0 while the channel has never moved. */
  double scaled(double value) {
    return unit == 0 ? 0 : Math.max(-MOST_UNITS, Math.min(MOST_UNITS, (value - offset) / unit));
  }

  double unscaled(double scaled) {
    return offset + unit * scaled;
  }

  double offset() {
    return offset;
  }

  /** Zero while the channel has never moved. */
  double unit() {
    return unit;
  }

  /** The scaled lower end of the range lately seen. */
  double low() {
    return scaled(low);
  }

  double high() {
    return scaled(high);
  }

  /** The scaled value that the channel is never below, or minus infinity. */
  double floor() {
    return floor.isFirm() ? scaled(floor.least()) : Double.NEGATIVE_INFINITY;
  }

  double ceiling() {
    return ceiling.isFirm() ? scaled(-ceiling.least()) : Double.POSITIVE_INFINITY;
  }

  State save() {
    return new State()
        .put("offset", offset)
        .put("unit", unit)
        .put("low", low)
        .put("high", high)
        .put("admitted", admitted)
        .put("held", held)
        .put("heldRun", heldRun)
        .put("familiar", familiar)
        .put("floor", floor.save())
        .put("ceiling", ceiling.save());
  }

  void restore(State state) {
    offset = state.getDouble("offset");
    unit = state.getDouble("unit");
    low = state.getDouble("low");
    high = state.getDouble("high");
    admitted = state.getLong("admitted");
    held = state.getDouble("held");
    heldRun = state.getInt("heldRun");
    familiar = state.getDouble("familiar");
    floor.restore(state.getChild("floor"));
    ceiling.restore(state.getChild("ceiling"));
  }
}
