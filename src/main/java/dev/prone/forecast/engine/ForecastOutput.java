package dev.prone.forecast.engine;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.forecast.kind.StreamKinds;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Extras;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.total.Totals;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the forecasts that an engine gives out, and gathers what they tell of the rows between. */
final class ForecastOutput {
  private final transient Engine engine;
  private final transient StreamKinds kinds;
  private Totals totals = new Totals();

  /** The rows since the last forecast that was given out, and the highest of their scores. */
  private int rows;

  private double unusual;

  ForecastOutput(Engine engine, StreamKinds kinds) {
    this.engine = engine;
    this.kinds = kinds;
  }

  Totals totals() {
    return totals;
  }

  void restartTotals() {
    totals = new Totals();
  }

  /** Counts so many more rows towards the next forecast, of which the last has this score. */
  void count(int more, double score) {
    rows += more;
    unusual = Math.max(unusual, score);
  }

  /**
   * Makes a prediction the input's forecast.
   *
   * @param now null for a pair
   * @param row the origin's
   */
  void giveOut(
      BandedPrediction banded,
      @Nullable Time time,
      @Nullable Moment now,
      double[] row,
      Map<String, double[]> plan,
      Events events) {
    Settings settings = engine.settings();
    double step = engine.step();
    Prediction prediction = banded.prediction();
    List<Time> times = engine.resampler().times(time, prediction.values()[0].length, settings);
    double origin = now == null ? Double.NaN : now.time();
    kinds.finish(
        banded, now, h -> times.isEmpty() ? origin + (h + 1) * step : times.get(h).value());
    Forecaster own = engine.forecaster().byChannel();
    Reach reach = engine.channels().size() <= Monitor.MAX_CHANNELS ? own.reach() : Reach.UNKNOWN;
    Extras extras =
        Extras.of(
            prediction,
            kinds.list(),
            settings.controls(),
            name -> row[engine.channels().indexOf(name)],
            plan,
            reach);
    boolean allDigits = settings.allDigits() || !settings.automatic();
    Forecast forecast =
        banded.asForecast(
            events.sequence, time, step, engine.modelNumber(), times, unusual, allDigits, extras);
    if (settings.totals().isPresent() && time != null) {
      List<Total> periods =
          totals.of(forecast, kinds.list(), own, then -> engine.stepsBack(then, time), settings);
      forecast = forecast.with(extras.with(periods));
    }
    events.forecast = forecast;
    events.rows += rows;
    rows = 0;
    unusual = 0;
  }
}
