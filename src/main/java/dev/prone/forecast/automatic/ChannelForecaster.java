package dev.prone.forecast.automatic;

import static dev.prone.forecast.QuantilePaths.KNOTS;

import dev.prone.forecast.ChannelHistory;
import dev.prone.forecast.Probe;
import dev.prone.forecast.QuantilePaths;
import dev.prone.forecast.Settings;
import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.history.Series;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.screen.Screen;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One channel of an automatic stream. It shows its {@link SeriesModel} the history, or a counter's
 * rises in it, and turns what comes back into the channel's units and the stream's steps.
 */
final class ChannelForecaster {
  /**
   * In the units of the data.
   *
   * @param quantiles null where only the channel's errors can tell them
   */
  record Result(double[] values, @Nullable QuantilePaths quantiles) {}

  private final ChannelTrack track;
  private final boolean withAnalogues;
  private @Nullable SeriesModel model;
  private boolean counter;

  /** Whether the model has yet to learn from the history as it now is. */
  private boolean stale;

  /** Counts the models, so that none is taught by the probes of another. Their tags hold it. */
  private int epoch;

  /** For so many more steps, the channel's errors tell its quantiles better than the model can. */
  private int uncalibrated;

  /** At the history's newest step. It is worked out at each of the stream's, and not saved. */
  private Calendar calendar = Calendar.NONE;

  ChannelForecaster(boolean withAnalogues) {
    this(new ChannelTrack(), withAnalogues);
  }

  private ChannelForecaster(ChannelTrack track, boolean withAnalogues) {
    this.track = track;
    this.withAnalogues = withAnalogues;
  }

  ChannelTrack track() {
    return track;
  }

  /** Moves on one step of the stream, with NaN for no reading, and tells if the scale is new. */
  boolean step(double reading, Calendar now, Screen.Role role, Settings settings) {
    ChannelTrack.Effect effect = track.step(reading, role);
    calendar = now.before(Math.max(0, track.waited())).every(track.interval());
    if (effect == ChannelTrack.Effect.REPLACED || effect == ChannelTrack.Effect.RESCALED) {
      dropModel();
    }
    uncalibrated = Math.max(0, uncalibrated - 1);
    stale |= effect == ChannelTrack.Effect.REVISED;
    if (effect != ChannelTrack.Effect.NONE && !stale && model != null) {
      model.add(series(), horizon(settings), settings);
    }
    return effect == ChannelTrack.Effect.RESCALED;
  }

  void resample(StreamClock.RateChange change) {
    track.resample(change);
    dropModel();
  }

  private void dropModel() {
    model = null;
    epoch++;
  }

  private Series series() {
    double zero = counter ? 0 : track.scale().scaled(0);
    return new Series(track.history(), counter, track.history().count() - 1, zero, calendar);
  }

  ChannelHistory history() {
    return new ChannelHistory(
        series(), track.scale().unit(), track.interval(), Math.max(0, track.waited()));
  }

  /** In the channel's own steps. */
  private int horizon(Settings settings) {
    return ownSteps(settings.horizon(), 0);
  }

  private int ownSteps(int steps, long waited) {
    return track.interval() == 1 ? steps : (int) ((waited + steps) / track.interval() + 1);
  }

  void takeAsCounter(boolean isCounter) {
    if (isCounter != counter) {
      counter = isCounter;
      dropModel();
    }
  }

  private SeriesModel model(Settings settings) {
    if (model == null || stale) {
      model = model == null ? new SeriesModel(withAnalogues) : model;
      model.rebuild(series(), horizon(settings), settings);
      stale = false;
    }
    return model;
  }

  /** Learns from a probe whose target is the stream's present step. */
  void learn(Probe probe, Settings settings) {
    if (model != null && probe.tag() / 2 == epoch && track.isObserved() && series().isObserved(0)) {
      double change = series().back(0) - probe.origin();
      model.learn(probe.numbers(), change, probe.steps() / track.interval(), probe.tag() % 2 == 1, settings);
    }
  }

  /**
   * Forecasts in the stream's steps, and adds its probes to a list.
   *
   * @param joint the joint members' paths, which reach all the steps requested
   */
  Result forecast(int output, Request request, double[][] joint, List<Probe> probes) {
    int steps = request.steps();
    double[] values = new double[steps];
    Arrays.fill(values, track.latest());
    if (track.isAway() || track.history().count() < 2) {
      return new Result(values, null);
    }
    Series series = series();
    int interval = track.interval();
    int[] ownProbed = track.isObserved() ? request.probes() : new int[0];
    if (interval > 1) {
      ownProbed = Arrays.stream(ownProbed).map(step -> Math.max(1, step / interval)).toArray();
    }
    SeriesModel learned = model(request.settings());
    int ownSteps = ownSteps(steps, track.waited());
    Request own = new Request(ownSteps, ownProbed, request.planned(), request.settings());
    SeriesModel.Paths paths = learned.forecast(series, own, ofSeries(joint, learned.value(series)));
    int tag = 2 * epoch + (request.planned() ? 1 : 0);
    for (int i = 0; paths != null && i < ownProbed.length; i++) {
      probes.add(new Probe(output, ownProbed[i] * interval, tag, paths.origin(), paths.probes()[i]));
    }
    double[] changes = paths == null ? new double[ownSteps] : paths.means();
    for (int h = 0; counter && h < changes.length; h++) {
      changes[h] += learned.value(series) + (h == 0 ? 0 : changes[h - 1]);
    }
    double newest = track.input(false).value();
    track.expect(newest + changes[0]);
    return inUnits(newest, changes, paths == null || counter || uncalibrated > 0 ? null : paths.quantiles(), values);
  }

  /** The joint members' changes of the channel, as changes of its series. */
  private double[][] ofSeries(double[][] joint, double origin) {
    if (track.interval() > 1) {
      return JointMember.noPaths();
    }
    for (int j = 0; counter && j < joint.length; j++) {
      for (int h = joint[j].length - 1; h >= 0; h--) {
        joint[j][h] -= origin + (h == 0 ? 0 : joint[j][h - 1]);
      }
    }
    return joint;
  }

  /** A value on which the screen has yet to decide is repeated, with the spread of the forecast. */
  private Result inUnits(double newest, double[] changes, double @Nullable [] quantiles, double[] values) {
    Scale scale = track.scale();
    boolean repeated = track.isUndecided() && !counter;
    double origin = scale.scaled(track.latest()) == newest ? track.latest() : scale.unscaled(newest);
    double[] knots = new double[quantiles == null ? 0 : KNOTS * values.length];
    for (int h = 0; h < values.length; h++) {
      double change = at(changes, h, 1, 0);
      double from = repeated ? track.latest() - scale.unit() * change : origin;
      values[h] = repeated ? track.latest() : from + scale.unit() * change;
      for (int k = 0; quantiles != null && k < KNOTS; k++) {
        knots[KNOTS * h + k] = from + scale.unit() * at(quantiles, h, KNOTS, k);
      }
    }
    return new Result(values, quantiles == null ? null : new QuantilePaths(knots));
  }

  /** At one of the stream's steps, from a path over the channel's own with so many values for each. */
  private double at(double[] path, int index, int width, int place) {
    if (track.interval() == 1) {
      return path[width * index + place];
    }
    double position = (track.waited() + index + 1.0) / track.interval();
    int whole = (int) position;
    double before = whole == 0 ? 0 : path[width * (whole - 1) + place];
    return before + (position - whole) * (path[width * whole + place] - before);
  }

  /** By member. */
  double[] weights() {
    return (model == null ? new SeriesModel(false) : model).weights();
  }

  /** In the stream's steps. */
  List<Double> periods() {
    return model == null ? List.of() : model.periods().stream().map(period -> period * track.interval()).toList();
  }

  long bytes() {
    return 350 + track.history().bytes() + (model == null ? 0 : model.bytes());
  }

  State save() {
    State state =
        track.save().put("analogues", withAnalogues).put("counter", counter).put("stale", stale).put("epoch", epoch).put("uncalibrated", uncalibrated);
    return model == null ? state : state.put("model", model.save());
  }

  static ChannelForecaster restore(State state) {
    ChannelForecaster channel = new ChannelForecaster(ChannelTrack.restore(state), state.getBoolean("analogues"));
    channel.counter = state.getBoolean("counter");
    channel.stale = state.getBoolean("stale");
    channel.epoch = state.getInt("epoch");
    channel.uncalibrated = state.getInt("uncalibrated");
    channel.model = state.has("model") ? SeriesModel.restore(state.getChild("model"), channel.withAnalogues) : null;
    return channel;
  }
}
