package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.Bands;

/** All that is kept about one channel's forecasts. */
record ChannelMonitor(
    Motion motion,
    Quantiles quantiles,
    RecentErrors errors,
    WatchedValue watched,
    AnomalyDetector anomalies,
    StuckDetector stuck) {

  ChannelMonitor() {
    this(
        new Motion(),
        new Quantiles(),
        new RecentErrors(),
        new WatchedValue(),
        new AnomalyDetector(),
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

    quantiles.range().shift(jump);
    if (watched.isValue()) {
      anomalies.shift(jump);
    }
  }

  /** Calibrates the quantiles by the error at a forecast's sample. */
  void calibrate(
      PendingForecast forecast,
      int channel,
      double error,
      double coverage,
      CalendarSlots calendar) {
    double lower = forecast.bound(channel, Bands.LOWER);
    if (Double.isNaN(lower)) {
      return;
    }
    // A forecast of a bound that comes true is a hit, though its increment was kept as a float.
    double rounding = Math.ulp(1f) * Math.abs(forecast.increment(channel));
    boolean hit =
        lower <= error + rounding && error - rounding <= forecast.bound(channel, Bands.UPPER);
    errors.addInterval(hit, forecast.sampled());
    if (!Double.isNaN(forecast.unrest(channel))) {
      quantiles.correct(ScoredHorizons.octave(forecast.lead()), hit ? coverage - 1 : coverage);
      quantiles.learn(forecast, channel, error, calendar);
    }
  }
}
