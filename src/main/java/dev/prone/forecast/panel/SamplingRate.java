package dev.prone.forecast.panel;

import dev.prone.support.State;

/** The step in which a channel's seasons are laid out, and the moment at which it has changed. */
final class SamplingRate {
  /** A step that differs by this factor is a new rate, not jitter or a short month. */
  private static final double DIFFERENT = 1.08;

  /** The stream's estimate of its step has settled once it stays the same this often. */
  private static final int SETTLED = 2;

  private double step = Double.NaN;
  private int steady;

  /** By how many steps the latest values, which did not keep to the step, came early in all. */
  private double early;

  /**
   * @param ratio how many times as long the steps have become
   * @param early in the old steps, as the values came at the new rate before that was known
   */
  record Change(double ratio, double early) {
    static final Change NONE = new Change(1, 0);

    /** How many old steps back the value lies that is so many new ones back. */
    double oldSteps(double back) {
      return ratio < 1
          ? Math.min(back, back * ratio + early)
          : Math.max(back, back * ratio + early);
    }
  }

  Change add(Tick before, Tick now) {
    double gain = 1 - (now.local() - before.local()) / step;
    early = isDifferent(1 - gain) && Math.abs(gain) < 1 ? early + gain : 0;
    steady = now.step() == before.step() ? Math.min(steady + 1, SETTLED) : 0;
    double ratio = now.step() / step;
    boolean changed = steady == SETTLED && isDifferent(ratio);
    Change change = changed ? new Change(ratio, early) : Change.NONE;
    step = changed || Double.isNaN(step) ? now.step() : step;
    return change;
  }

  private static boolean isDifferent(double ratio) {
    return ratio > DIFFERENT || ratio < 1 / DIFFERENT;
  }

  /** Of the old rate until a change has been told; 0 if that is not known. */
  double stepsPerDay(Tick now) {
    return now.stepsPerDay() > 0 && isDifferent(now.step() / step)
        ? Tick.DAY / step
        : now.stepsPerDay();
  }

  State save() {
    return new State().put("step", step).put("steady", steady).put("early", early);
  }

  static SamplingRate restore(State state) {
    SamplingRate rate = new SamplingRate();
    rate.step = state.getDouble("step");
    rate.steady = state.getInt("steady");
    rate.early = state.getDouble("early");
    return rate;
  }
}
