package dev.prone.forecast.input;

import dev.prone.support.State;

/** Notices readings that come in short bursts at a steady beat. */
final class Bursts {
  /** Bursts are this many times further apart than they last. */
  private static final double APART = 8;

  /** A longer run of readings is a recording in its own right, with a gap after it. */
  private static final int MAX_READINGS = 64;

  private static final int SURE = 3;
  private static final int REMEMBERED = 16;

  /** Of the burst under way. */
  private double lasted;

  private int repeats;
  private double period = Double.NaN;

  /** Bursts that kept to the period, less those that did not. */
  private int steady;

  /** A bit for each of the last bursts, set if it had more than one reading. */
  private int repeated;

  void add(double interval) {
    if (Double.isNaN(period) ? repeats > 0 && interval > APART * lasted : interval > period / 2) {
      end(lasted + interval);
    } else {
      if (Double.isNaN(period) && lasted > APART * interval * repeats) {
        // What went before was a pause, and a burst may be beginning.
        lasted = 0;
        repeats = 0;
      }
      lasted += interval;
      if (++repeats >= MAX_READINGS || lasted > period / APART) {
        period = Double.NaN;
        steady = 0;
        lasted = 0;
        repeats = 0;
      }
    }
  }

  private void end(double sinceLast) {
    // The more readings, the likelier that they trace a motion, unless they take hardly any time.
    if (lasted * Math.min(MAX_READINGS, APART * repeats) > sinceLast) {
      steady = 0;
    } else if (Math.abs(sinceLast - period) < period / 4) {
      steady = Math.min(REMEMBERED, steady + 1);
      period += (sinceLast - period) / steady;
    } else if (--steady <= 0) {
      steady = 1;
      period = sinceLast;
    }
    repeated = (repeated << 1) | (repeats > 0 ? 1 : 0);
    lasted = 0;
    repeats = 0;
  }

  /** The time from one burst to the next; NaN if readings do not come so. */
  double period() {
    return steady >= SURE && Integer.bitCount(repeated) >= SURE ? period : Double.NaN;
  }

  State save() {
    return new State()
        .put("lasted", lasted)
        .put("repeats", repeats)
        .put("period", period)
        .put("steady", steady)
        .put("repeated", repeated);
  }

  static Bursts restore(State state) {
    Bursts restored = new Bursts();
    restored.lasted = state.getDouble("lasted");
    restored.repeats = state.getInt("repeats");
    restored.period = state.getDouble("period");
    restored.steady = state.getInt("steady");
    restored.repeated = state.getInt("repeated");
    return restored;
  }
}
