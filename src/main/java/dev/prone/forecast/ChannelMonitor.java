package dev.prone.forecast;

import dev.prone.support.Limits;
import dev.prone.support.State;

/** All that is kept about one channel's forecasts. */
record ChannelMonitor(
    Motion motion,
    Intervals intervals,
    RecentErrors errors,
    ChangeDetector changes,
    StuckDetector stuck) {

  ChannelMonitor() {
    this(
        new Motion(),
        new Intervals(),
        new RecentErrors(),
        new ChangeDetector(),
        new StuckDetector());
  }

  void resize(int rungs) {
    intervals.resize(rungs);
    errors.resize(rungs);
  }

  /** Scores the rung that is due against the latest value, and returns the error, or NaN. */
  double score(PendingForecast forecast, int channel, double coverage) {
    double change = motion.last() - forecast.origin(channel);
    double increment = forecast.increment(channel);
    double error = change - increment;
    double size = Math.abs(error);
    if (!(size < 4 * Limits.MAGNITUDE)) {
      return Double.NaN;
    }
    int rung = forecast.rung();
    double halfWidth = forecast.halfWidth(channel);
    if (!Double.isNaN(halfWidth)) {
      boolean hit = size <= halfWidth;
      errors.addInterval(hit);
      intervals.correct(rung, hit ? coverage - 1 : coverage, forecast.unrest(channel), increment);
    }
    if (!motion.isWild(change, forecast.age())) {
      errors.addError(rung, error, change);
      intervals.addError(rung, size, motion.usual());
    }
    return error;
  }

  static long bytes(int rungs) {
    return 640 + 72L * rungs;
  }

  State save() {
    return new State()
        .put("motion", motion.save())
        .put("intervals", intervals.save())
        .put("errors", errors.save())
        .put("changes", changes.save())
        .put("stuck", stuck.save());
  }

  static ChannelMonitor restore(State state) {
    return new ChannelMonitor(
        Motion.restore(state.getChild("motion")),
        Intervals.restore(state.getChild("intervals")),
        RecentErrors.restore(state.getChild("errors")),
        ChangeDetector.restore(state.getChild("changes")),
        StuckDetector.restore(state.getChild("stuck")));
  }
}
