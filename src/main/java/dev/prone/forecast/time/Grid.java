package dev.prone.forecast.time;

import dev.prone.forecast.Time;
import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/** Turns readings at any times into rows at even steps. A row is made once a reading reaches it. */
final class Grid {
  /** A reading this many steps from a step's time stands for it, so that jitter skips none. */
  private static final double NEAR = 0.25;

  private static final double ROUNDING = 1e-6;

  /** Bounds the work that one reading causes: a longer silence is a gap. */
  private static final int MAX_STEPS = 2000;

  private final double step;
  private final boolean averaged;
  private HeldValues held;

  /** The time of step 0; NaN after a gap. */
  private double anchor = Double.NaN;

  private long next;

  private boolean dated;

  Grid(double step, boolean averaged, double usualSilence) {
    this.step = step;
    this.averaged = averaged;
    this.held = new HeldValues(Math.max(step, usualSilence));
  }

  double step() {
    return step;
  }

  boolean isAveraged() {
    return averaged;
  }

  /**
   * Begins anew unless the reading continues what came before, and tells whether it does.
   *
   * @param offset of the local clock, on which averaged steps begin at round times
   */
  boolean reach(Time time, int channels, boolean continues, double offset) {
    held.widen(channels);
    double now = time.value();
    if (continues && position(now) - next < MAX_STEPS && held.anyHolds(now)) {
      return true;
    }
    held.clear();
    dated = time instanceof Time.Dated;
    anchor = averaged ? step * Math.ceil((now + offset) / step - ROUNDING) - offset : now;
    next = 0;

    return false;
  }

  private double position(double time) {
    return (time - anchor) / step;
  }

  private double reachOfReading() {
    return averaged ? ROUNDING : NEAR;
  }

  /** The next row that lies before a reading at this time, and so owes it nothing; or null. */
  @Nullable TimedRow rowBefore(double time) {
    return next < position(time) - reachOfReading() ? close() : null;
  }

  /** Takes a reading, and returns the row that it completes, if any. */
  @Nullable TimedRow add(double[] values, double time) {
    held.add(values, time);
    return next <= position(time) + reachOfReading() ? close() : null;
  }

  private TimedRow close() {
    // The first mean is of only a part of its step, so no pair begins at it.
    int steps = next > (averaged ? 1 : 0) ? 1 : 0;
    double time = anchor + step * next++;
    return new TimedRow(held.close(time, averaged), steps, time, dated, step);
  }

  /** Whether a row has been made since the last gap. */
  boolean hasRow() {
    return next > 0;
  }

  /** How many steps a time lies after the latest row; a little below 0 for an early reading. */
  double stepsAfterRow(double time) {
    return position(time) - (next - 1);
  }

  HeldValues held() {
    return held;
  }

  State save() {
    return new State()
        .put("anchor", anchor)
        .put("next", next)
        .put("dated", dated)
        .put("step", step)
        .put("averaged", averaged)
        .put("held", held.save());
  }

  static Grid restore(State state) {
    Grid restored = new Grid(state.getDouble("step"), state.getBoolean("averaged"), 0);
    restored.anchor = state.getDouble("anchor");
    restored.next = state.getLong("next");
    restored.dated = state.getBoolean("dated");
    restored.held = HeldValues.restore(state.getChild("held"));
    return restored;
  }
}
