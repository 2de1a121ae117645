package dev.prone.forecast.engine;

import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Time;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.Resampler;
import java.util.Map;

/** Changes an engine's past: it adds readings that are not the newest, and takes out a window's. */
final class Revisions {
  /** What became of a reading that is not after the newest. */
  enum Placed {
    NOWHERE,
    IN_HISTORY,
    ON_GRID
  }

  private Revisions() {}

  /** Learns a reading that is so much older than the newest, if it {@link Engine#findsSteps}. */
  static Placed learn(
      Engine engine,
      Time time,
      double[] values,
      Map<String, double[]> plan,
      double age,
      Novelty novelty,
      Events events) {
    boolean unseen = novelty == Novelty.ALL;
    if (engine.isMuted(time, events)) {
      return unseen ? Placed.IN_HISTORY : Placed.NOWHERE;
    }
    Resampler resampler = engine.resampler();
    boolean lags = resampler.isOfLaggingSender(values, time.value(), age);
    boolean onGrid = lags && !engine.isEven();
    if (onGrid) {
      // The buffer of one of several senders belongs in the history, and its last value is held.
      boolean buffered = resampler.crowds(values, age);
      engine.learn(time, values, plan, -age, events);
      if (!buffered) {
        return Placed.ON_GRID;
      }
    } else if (lags) {
      resampler.begin(resampler.row(time, values, -age), -age, engine.settings(), true);
    } else if (unseen) {
      resampler.addOlder(values, time.value(), age, engine.settings());
    }
    boolean held = resampler.sampling() == Sampling.HELD;
    double back = resampler.stepsBack(time, age, engine.settings());
    Novelty news = onGrid ? Novelty.ALL : lags ? Novelty.ANY : novelty;
    boolean filled =
        back >= 0
            && engine
                .forecaster()
                .byChannel()
                .fill(new OlderRow(values, back, engine.step(), news, held));
    return filled || unseen || lags ? Placed.IN_HISTORY : Placed.NOWHERE;
  }

  /** Unlearns a window's readings as far as it can, in a stream whose newest has this time. */
  static void exclude(Engine engine, Maintenance window, Time.Dated newest) {
    double oldest = engine.stepsBack(window.from(), newest);
    if (oldest >= 0) {
      double latest =
          window.to().isAfter(newest.instant()) ? -1 : engine.stepsBack(window.to(), newest);
      engine.forecaster().exclude(Math.round(oldest), Math.round(latest));
      engine.verification().monitor().forget(window, engine.step());
    }
  }
}
