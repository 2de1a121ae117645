package dev.prone.forecast;

import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.explicit.LearnedMap;
import dev.prone.forecast.explicit.LiftedWindow;
import dev.prone.forecast.explicit.MemoryCheck;
import dev.prone.forecast.explicit.Window;
import dev.prone.forecast.explicit.Window.Filling;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Extras;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.time.Channels;
import dev.prone.forecast.time.Checks;
import dev.prone.forecast.time.Placement;
import dev.prone.forecast.time.Placement.Position;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.SenderClock;
import dev.prone.forecast.time.TimedRow;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream with a fixed model, and learns nothing. Gaps, missing values and paths that blow
 * up are treated as a {@link Learner} treats them. Not thread-safe.
 */
public final class Predictor {
  private static final int MAX_LISTED = 20;

  private final Model model;
  private final Channels channels;
  private final Timeline timeline = new Timeline();
  private final Resampler resampler = new Resampler();
  private final Filling filling;
  private Window window;
  private @Nullable Time time;
  private Map<String, double[]> plan = Map.of();
  private long accepted;

  public Predictor(Model model) {
    this.model = model;
    this.channels = new Channels(model.layout().channels());
    this.window = Window.empty(model.layout());
    this.filling = model.isDetermined() ? new Filling(model.map(), true) : Filling.PLAIN;
  }

  /**
   * Moves on to a reading, or to the end of a pair. Channels that the model lacks are ignored.
   *
   * @throws RejectedException if it cannot be used
   */
  public void accept(Snapshot snapshot) {
    Checks.usable(snapshot);
    List<String> keys = snapshot.channels();
    if (channels.unknown(keys).size() == keys.size()) {
      throw new RejectedException(
          Reason.SETTINGS,
          "The model needs the channels "
              + some(channels.names())
              + ", and this input has "
              + some(keys)
              + ". Give them the same names.");
    }
    if (snapshot instanceof Reading reading) {
      Placement placement = timeline.place(reading, SenderClock.UNKNOWN, step(), false, true);
      // Nothing is learned, so a reading that lies far off can do no harm, and is followed at once.
      if (placement.position() == Position.KNOWN || placement.position() == Position.LATE) {
        throw timeline.reject(reading, placement, false);
      }
      timeline.note(placement);
      double interval = placement.interval() > 0 ? placement.interval() : Double.NaN;
      TimedRow row =
          resampler.row(reading.time(), channels.arrange(keys, reading.values()), interval);
      window = window.after(row.values(), row.steps(), filling);
      resampler.begin(row, interval, Settings.DEFAULTS, false);
      timeline.add(reading, interval, step(), true);
      time = reading.time();
      plan = reading.plan();
    } else {
      Pair pair = (Pair) snapshot;
      window = window.restart(channels.arrange(keys, pair.x()));
      window = window.after(channels.arrange(keys, pair.y()), 1, Filling.PLAIN);
      timeline.interrupt();
      time = null;
      plan = Map.of();
    }
    accepted++;
  }

  /** The sampling step of the readings, to hold against {@link Model#step}; NaN until known. */
  @Internal
  public double step() {
    return resampler.usualInterval();
  }

  /**
   * Forecasts from the latest input, with its plan. There are no intervals.
   *
   * @throws BadInputException if a channel has had no value, or the delays are not filled
   */
  public Forecast forecast(int horizon) {
    int steps = Settings.DEFAULTS.withHorizon(horizon).horizon();
    requireFilled();
    MemoryCheck.requireRoomForPath(model.layout(), steps);
    LiftedWindow origin = LiftedWindow.of(window, model.observables());
    Prediction path =
        model.isDetermined()
            ? model.map().predict(origin, plan, steps)
            : LearnedMap.lastValue(model.observables(), origin, steps, Status.WARMING);
    Extras extras =
        Extras.of(
            path,
            List.of(),
            model.layout().controls(),
            name -> window.lags()[channels.names().indexOf(name)],
            plan,
            model.reach());
    List<Time> times = resampler.times(time, path.values()[0].length, Settings.DEFAULTS);
    return new BandedPrediction(path, Bands.NONE)
        .asForecast(
            accepted - 1, time, model.step(), model.number(), times, Double.NaN, true, extras);
  }

  private void requireFilled() {
    if (window.length() > 0 && !window.isKnown()) {
      List<String> lacking =
          IntStream.range(0, channels.names().size())
              .filter(c -> Double.isNaN(window.lags()[c]))
              .limit(MAX_LISTED)
              .mapToObj(channels.names()::get)
              .toList();
      throw new BadInputException(
          "The model needs the channels "
              + lacking
              + ", and the latest readings have no value for them. Add them, under these names.");
    }
    if (!window.isFilled()) {
      throw new BadInputException(
          "The model forecasts from "
              + (model.layout().delays() + 1)
              + " readings in a row, and the input ends with "
              + window.length()
              + ". Give more, with no long gap between them.");
    }
  }

  private static List<String> some(List<String> names) {
    return names.subList(0, Math.min(names.size(), MAX_LISTED));
  }
}
