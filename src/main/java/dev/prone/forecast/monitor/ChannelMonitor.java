package dev.prone.forecast.monitor;

import dev.prone.forecast.ChannelKind;
import dev.prone.support.Limits;
import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/** All that is kept about one channel's forecasts. */
record ChannelMonitor(
    Motion motion,
    PredictionIntervals intervals,
    RecentErrors errors,
    ChangeDetector changes,
    LevelShift shift,
    StuckDetector stuck) {

  ChannelMonitor() {
    this(
        new Motion(),
        new PredictionIntervals(),
        new RecentErrors(),
        new ChangeDetector(),
        new LevelShift(),
        new StuckDetector());
  }

  void resize(int leads) {
    intervals.resize(leads);
    errors.resize(leads);
  }

  /** Scores the lead that is due against the latest value, and returns the error, or NaN. */
  double score(PendingForecast forecast, int channel, double coverage, ChannelKind kind) {
    double change = kind.difference(motion.last(), forecast.origin(channel));
    double increment = forecast.increment(channel);
    double error = kind.difference(change, increment);
    double size = Math.abs(error);
    if (!(size < 4 * Limits.MAGNITUDE)) {
      return Double.NaN;
    }
    int lead = forecast.lead();
    double halfWidth = forecast.halfWidth(channel);
    if (!Double.isNaN(halfWidth)) {
      boolean hit = size <= halfWidth;
      errors.addInterval(hit);
      intervals.correct(lead, hit ? coverage - 1 : coverage, forecast.unrest(channel), increment);
    }
    if (!motion.isWild(change, forecast.age())) {
      errors.addError(lead, error, change);
      intervals.addError(lead, size, motion.usual());
    }
    return error;
  }

  /**
   * Looks for a surprise or a change in the latest value.
   *
   * @param error of the forecast made at the reading before; NaN if unknown
   * @param shaken whether a surprise is so recent that forecasts may still be thrown by it
   */
  @Nullable Symptom examine(String name, double error, boolean shaken) {
    if (Double.isNaN(error) || stuck.isResting()) {
      return null;
    }
    if (shift.add(motion)) {
      return Symptom.shift(name, shift.level(), shift.recent());
    }
    if (stuck.touchesFloor() && motion.usual() > 0) {
      return null; // The corner at dusk or dawn is routine, though no forecast turns it well.
    }
    double usualError = changes.meanError();
    ChangeDetector.Finding finding = changes.add(error, motion, shaken);
    return finding == null ? null : Symptom.of(name, finding, motion.last(), error, usualError);
  }

  /** Learns anew what is usual, once an alert has said that it no longer holds. */
  void restartDetectors() {
    changes.restart();
    shift.restart();
  }

  static long bytes(int leads) {
    return 720 + 72L * leads;
  }

  State save() {
    return new State()
        .put("motion", motion.save())
        .put("intervals", intervals.save())
        .put("errors", errors.save())
        .put("changes", changes.save())
        .put("shift", shift.save())
        .put("stuck", stuck.save());
  }

  static ChannelMonitor restore(State state) {
    return new ChannelMonitor(
        Motion.restore(state.getChild("motion")),
        PredictionIntervals.restore(state.getChild("intervals")),
        RecentErrors.restore(state.getChild("errors")),
        ChangeDetector.restore(state.getChild("changes")),
        LevelShift.restore(state.getChild("shift")),
        StuckDetector.restore(state.getChild("stuck")));
  }
}
