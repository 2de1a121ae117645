package dev.prone.forecast.shared;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Time;
import dev.prone.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prediction with its bands. */
@Internal
public record BandedPrediction(Prediction prediction, Bands bands) {
  public Forecast asForecast(
      long sequence,
      @Nullable Time time,
      double step,
      long model,
      List<Time> times,
      double unusual,
      boolean allDigits,
      Extras extras) {
    double[][][] paths = bands.paths();
    return new Forecast(
        sequence,
        time,
        step,
        model,
        prediction.status(),
        prediction.names(),
        prediction.observables(),
        prediction.observed(),
        prediction.values(),
        paths.length == 0 ? null : paths[Bands.LOWER],
        paths.length == 0 ? null : paths[Bands.UPPER],
        times,
        bands.quantileLevels(),
        bands.quantiles(),
        unusual,
        allDigits,
        extras);
  }
}
