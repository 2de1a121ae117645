package dev.prone.forecast.monitor;

import dev.prone.forecast.ChannelKind;
import dev.prone.support.Limits;
import java.util.List;

/**
 * The pending forecasts that have the present step as a target, with their errors for one channel
 * at a time. Scoring channel by channel keeps the inner loops short of calls and of pointers.
 */
final class DueForecasts {
  private final PendingForecast[] forecasts;
  private final int[] leads;

  /** The places of those whose sample is due. */
  private final int[] samples;

  /** NaN where there is none. */
  private final double[] errors;

  private int count;
  private int sampleCount;

  /** Lets the steps pass for all that are pending. */
  DueForecasts(List<PendingForecast> pending, int steps, int horizon) {
    forecasts = new PendingForecast[pending.size()];
    leads = new int[forecasts.length];
    samples = new int[forecasts.length];
    errors = new double[forecasts.length];
    for (PendingForecast forecast : pending) {
      if (forecast.advance(steps) && forecast.age() <= horizon) {
        samples[sampleCount] = count;
        sampleCount += forecast.sampled() > 0 ? 1 : 0;
        leads[count] = forecast.lead();
        forecasts[count++] = forecast;
      }
    }
  }

  /**
   * Scores them against a channel's latest value.
   *
   * @return the error of the forecast that was made so many steps ago, or NaN
   */
  double score(ChannelMonitor monitor, int channel, ChannelKind kind, int steps) {
    Motion motion = monitor.motion();
    RecentErrors recent = monitor.errors();
    MeanErrors means = monitor.quantiles().means();
    double value = motion.last();
    double usualMove = motion.usual();
    for (int i = 0; i < count; i++) {
      PendingForecast forecast = forecasts[i];
      errors[i] = Double.NaN;
      if (channel < forecast.channels()) {
        double change = kind.difference(value, forecast.origin(channel));
        double error = kind.difference(change, forecast.increment(channel));
        double size = Math.abs(error);
        if (size < 4 * Limits.MAGNITUDE) {
          errors[i] = error;
          if (!motion.isWild(change, forecast.age())) {
            recent.addError(leads[i], error, change);
            means.add(leads[i], size, usualMove);
          }
        }
      }
    }
    return count > 0 && forecasts[count - 1].age() == steps ? errors[count - 1] : Double.NaN;
  }

  /** Calibrates the quantiles of the channel that was just scored. */
  void calibrate(ChannelMonitor monitor, int channel, double coverage, CalendarSlots calendar) {
    for (int i = 0; i < sampleCount; i++) {
      if (!Double.isNaN(errors[samples[i]])) {
        monitor.calibrate(forecasts[samples[i]], channel, errors[samples[i]], coverage, calendar);
      }
    }
  }
}
