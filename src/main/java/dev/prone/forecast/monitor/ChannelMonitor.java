package dev.prone.forecast.monitor;

import dev.prone.forecast.Bands;
import dev.prone.forecast.ChannelKind;
import dev.prone.support.Limits;
import dev.prone.support.State;
import org.jspecify.annotations.Nullable;

/** All that is kept about one channel's forecasts. */
record ChannelMonitor(
    Motion motion,
    Quantiles quantiles,
    RecentErrors errors,
    ChangeDetector changes,
    LevelShift shift,
    StuckDetector stuck) {

  ChannelMonitor() {
    this(
        new Motion(),
        new Quantiles(),
        new RecentErrors(),
        new ChangeDetector(),
        new LevelShift(),
        new StuckDetector());
  }

  void resize(int leads) {
    quantiles.resize(leads);
    errors.resize(leads);
  }

  /** Takes a value that is not missing. */
  void add(double value) {
    motion.add(value);
    quantiles.range().add(motion);
  }

  /** Adds a jump to all that is remembered of the channel's values. */
  void shift(double jump) {
    motion.shift(jump);
    shift.shift(jump);
    quantiles.range().shift(jump);
  }

  /** Scores the lead that is due against the latest value, and returns the error, or NaN. */
  double score(PendingForecast forecast, int channel, ChannelKind kind) {
    double change = kind.difference(motion.last(), forecast.origin(channel));
    double error = kind.difference(change, forecast.increment(channel));
    double size = Math.abs(error);
    if (!(size < 4 * Limits.MAGNITUDE)) {
      return Double.NaN;
    }
    if (!motion.isWild(change, forecast.age())) {
      errors.addError(forecast.lead(), error, change);
      quantiles.means().add(forecast.lead(), size, motion.usual());
    }
    return error;
  }

  /** Calibrates the quantiles by the error at a forecast's probe. */
  void calibrate(
      PendingForecast forecast,
      int channel,
      double error,
      double coverage,
      CalendarSlots calendar) {
    double lower = forecast.bound(channel, Bands.LOWER);
    if (Double.isNaN(lower) || Double.isNaN(error)) {
      return;
    }
    // A forecast of a bound that comes true is a hit, though its increment was kept as a float.
    double rounding = Math.ulp(1f) * Math.abs(forecast.increment(channel));
    boolean hit =
        lower <= error + rounding && error - rounding <= forecast.bound(channel, Bands.UPPER);
    errors.addInterval(hit, forecast.probed());
    quantiles.correct(ScoredHorizons.octave(forecast.lead()), hit ? coverage - 1 : coverage);
    quantiles.learn(forecast, channel, error, calendar);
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
    return 640 + 48L * leads + Quantiles.bytes(leads);
  }

  State save() {
    return new State()
        .put("motion", motion.save())
        .put("quantiles", quantiles.save())
        .put("errors", errors.save())
        .put("changes", changes.save())
        .put("shift", shift.save())
        .put("stuck", stuck.save());
  }

  static ChannelMonitor restore(State state) {
    return new ChannelMonitor(
        Motion.restore(state.getChild("motion")),
        Quantiles.restore(state.getChild("quantiles")),
        RecentErrors.restore(state.getChild("errors")),
        ChangeDetector.restore(state.getChild("changes")),
        LevelShift.restore(state.getChild("shift")),
        StuckDetector.restore(state.getChild("stuck")));
  }
}
