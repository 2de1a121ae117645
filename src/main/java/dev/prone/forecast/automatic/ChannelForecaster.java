package dev.prone.forecast.automatic;

import static dev.prone.forecast.shared.QuantilePaths.KNOTS;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Settings;
import dev.prone.forecast.effect.Effect;
import dev.prone.forecast.history.Calendar;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.history.Series;
import dev.prone.forecast.history.Transform;
import dev.prone.forecast.joint.JointMember;
import dev.prone.forecast.screen.Screen;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Probe;
import dev.prone.forecast.shared.QuantilePaths;
import dev.prone.forecast.time.OlderRow;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One channel of an automatic stream. It shows the history to a {@link SeriesModel} through the
 * transform of its kind, and turns what comes back into the channel's units and the stream's steps.
 */
final class ChannelForecaster {
  /**
   * In the units of the data.
   *
   * @param quantiles null where only the channel's errors can tell them
   */
  record Result(double[] values, @Nullable QuantilePaths quantiles) {}

  /** Models are rebuilt once older readings have filled this part of what that goes through. */
  private static final int FILLED_SHARE = 8;

  private final ChannelTrack track = new ChannelTrack();
  private boolean withAnalogues;
  private Effect known = new Effect();
  private boolean counter;

  /** An angle's full turn; 0 for any other kind. */
  private double turn;

  /** One for each series: an angle has its cosine and its sine. Empty until they are needed. */
  private List<SeriesModel> models = List.of();

  /** Whether the model has yet to learn from the history as it now is. */
  private boolean stale;

  /** The older readings that are in the history, and that the model has not been rebuilt with. */
  private long filled;

  /**
   * Counts the models, so that none is taught by the probes of another. A probe's tag holds it,
   * then a bit for the series.
   */
  private int epoch;

  /** For so many more steps, the channel's errors tell its quantiles better than the model can. */
  private int uncalibrated;

  /** At the history's newest step. A plan may call for a forecast before the next step. */
  private Calendar calendar = Calendar.NONE;

  /** For restoring one. */
  ChannelForecaster() {}

  ChannelForecaster(boolean withAnalogues) {
    this.withAnalogues = withAnalogues;
  }

  ChannelTrack track() {
    return track;
  }

  /** Moves on one step of the stream, with NaN for no reading, and tells if the scale is new. */
  boolean step(
      double reading,
      Calendar now,
      Screen.Role role,
      List<ControlPath> controls,
      Settings settings) {
    ChannelTrack.Effect effect = track.step(reading, role);
    calendar = now.before(Math.max(0, track.waited())).every(track.interval());
    if (effect == ChannelTrack.Effect.REPLACED || effect == ChannelTrack.Effect.RESCALED) {
      dropModels();
    }
    uncalibrated = Math.max(0, uncalibrated - 1);
    if (effect == ChannelTrack.Effect.REVISED) {
      revise();
    }
    if (effect != ChannelTrack.Effect.NONE && !models.isEmpty()) {
      followInputs(controls, settings);
    }
    for (int part = 0;
        effect != ChannelTrack.Effect.NONE && !stale && part < models.size();
        part++) {
      models.get(part).add(series(part), horizon(settings), settings);
    }
    return effect == ChannelTrack.Effect.RESCALED;
  }

  /** Takes a reading of a step that has passed. */
  ChannelTrack.Effect fill(double reading, OlderRow row, Screen.Role role) {
    ChannelTrack.Effect effect = track.fill(reading, row, role, counter, turn);
    if (effect == ChannelTrack.Effect.RESCALED) {
      dropModels();
    }
    if (effect != ChannelTrack.Effect.NONE) {
      long rebuilt = Math.min(track.history().count(), History.EXACT);
      if (++filled >= rebuilt / FILLED_SHARE || effect == ChannelTrack.Effect.REVISED) {
        revise();
      }
    }
    return effect;
  }

  void exclude(long from, long until) {
    track.exclude(from, until);
    dropModels();
  }

  void resample(StreamClock.RateChange change) {
    track.resample(change);
    dropModels();
  }

  private void revise() {
    stale = true;
    known.revise();
  }

  /** An angle has no sum of effects. */
  private void followInputs(List<ControlPath> controls, Settings settings) {
    if (turn == 0) {
      stale |= known.follow(whole(), inputs(controls, settings));
    }
  }

  private Effect.Known inputs(List<ControlPath> controls, Settings settings) {
    return new Effect.Known(
        controls.isEmpty()
            ? List.of()
            : controls.stream().map(path -> path.seenFrom(track)).toList(),
        settings.daysOff(),
        settings.memory().map(Correction::halfLife).orElse(Double.NaN));
  }

  private void dropModels() {
    known = new Effect();
    models = List.of();
    epoch++;
  }

  private Series series(int part) {
    if (turn == 0) {
      return whole().less(known.values());
    }

    return series(
        new Transform(part == 0 ? Transform.Type.COSINE : Transform.Type.SINE, radians(), null));
  }

  /** In one of the history's units, of an angle. */
  private double radians() {
    return 2 * Math.PI * track.scale().unit() / turn;
  }

  /** With the known inputs' effect in it. */
  private Series whole() {
    return series(counter ? Transform.RISES : Transform.NONE);
  }

  private Series series(Transform transform) {
    Scale scale = track.scale();
    boolean plain = transform.type() == Transform.Type.VALUES && scale.unit() > 0;
    return new Series(
        track.history(),
        transform,
        track.history().count() - 1,
        plain ? scale.scaled(0) : 0,
        plain ? scale.resolution().step() / scale.unit() : 0,
        calendar);
  }

  ChannelHistory history() {
    return new ChannelHistory(
        whole(), track.scale(), track.interval(), Math.max(0, track.waited()));
  }

  /** In the channel's own steps. */
  private int horizon(Settings settings) {
    return new OwnClock(track.interval(), 0).steps(settings.horizon());
  }

  void takeAs(ChannelKind kind) {
    boolean isCounter = kind.type() == ChannelKind.Type.COUNTER;
    double fullTurn = kind.type() == ChannelKind.Type.ANGLE ? kind.turn() : 0;
    if (isCounter != counter || fullTurn != turn) {
      counter = isCounter;
      turn = fullTurn;
      dropModels();
    }
  }

  private void prepareModels(List<ControlPath> controls, Settings settings) {
    if (models.isEmpty()) {
      models =
          Stream.generate(() -> new SeriesModel(withAnalogues && turn == 0))
              .limit(turn == 0 ? 1 : 2)
              .toList();
      stale = true;
    }
    if (stale) {
      followInputs(controls, settings);
    }
    for (int part = 0; stale && part < models.size(); part++) {
      models.get(part).rebuild(series(part), horizon(settings), settings);
    }
    filled = stale ? 0 : filled;
    stale = false;
  }

  /**
   * Learns from a probe whose target is the stream's present step.
   *
   * @param jointErrors as in {@link Mixture.Target}, but of a counter's total
   */
  void learn(Probe probe, long age, double[] jointErrors, Settings settings) {
    int part = probe.tag() & 1;
    if (probe.tag() >> 1 == epoch && part < models.size() && track.isObserved()) {
      int steps = probe.steps() / track.interval();
      Series series = series(part);
      double change = SeriesModel.target(series, steps) - probe.origin();
      double[] errors =
          counter ? Arrays.stream(jointErrors).map(error -> error / steps).toArray() : jointErrors;
      double effect = series.transform().effectAt(series.now());
      models
          .get(part)
          .learn(probe.numbers(), new Mixture.Target(change, effect, errors), steps, age, settings);
    }
  }

  /**
   * Forecasts in the stream's steps, and adds its probes to a list.
   *
   * @param joint the joint members' paths, which reach all the steps requested
   */
  Result forecast(
      int channel,
      Request request,
      List<ControlPath> controls,
      double[][] joint,
      List<Probe> probes) {
    double[] values = PathArrays.filled(request.steps(), track.latest());
    if (track.isAway() || track.history().count() < 2) {
      return new Result(values, null);
    }
    prepareModels(controls, request.settings());
    OwnClock clock = new OwnClock(track.interval(), track.waited());
    Request own = onOwnClock(request, clock, controls);
    double[] explained = Changes.explained(own.effects(), counter);
    Arrays.stream(joint).forEach(path -> Changes.add(path, 1, explained, -1));
    SeriesModel.Paths[] paths = new SeriesModel.Paths[models.size()];
    for (int part = 0; part < paths.length; part++) {
      Series series = series(part);
      SeriesModel model = models.get(part);
      paths[part] = model.forecast(series, own, ofSeries(joint, model.value(series)));
      int tag = epoch << 1 | part;
      for (int i = 0; i < paths[part].probes().length; i++) {
        probes.add(
            new Probe(
                channel,
                own.probes()[i] * track.interval(),
                tag,
                paths[part].origin(),
                paths[part].probes()[i]));
      }
    }
    double newest = track.input(false).value();
    double[] changes =
        turn > 0
            ? Changes.ofAngle(paths[0], paths[1], newest, radians())
            : counter ? Changes.ofCounter(paths[0]) : paths[0].means();
    Changes.add(changes, 1, explained, 1);
    Changes.add(paths[0].quantiles(), KNOTS, explained, 1);
    track.expect(newest + changes[0]);
    boolean direct = turn == 0 && !counter && uncalibrated == 0 && paths[0].quantiles().length > 0;
    return inUnits(clock, newest, changes, direct ? paths[0].quantiles() : null, values);
  }

  private Request onOwnClock(Request request, OwnClock clock, List<ControlPath> controls) {
    int[] probed = track.isObserved() ? clock.probes(request.probes()) : new int[0];
    int steps = clock.steps(request.steps());
    int furthest = Math.max(steps, probed.length == 0 ? 0 : probed[probed.length - 1]);
    double[] effects =
        known.values() == null
            ? new double[0]
            : known.ahead(whole(), inputs(controls, request.settings()), furthest);
    return new Request(
        steps, probed, request.planned() / clock.interval(), effects, request.settings());
  }

  /** The joint members' changes of the channel, as changes of its series. */
  private double[][] ofSeries(double[][] joint, double origin) {
    if (track.interval() > 1 || turn > 0) {
      return JointMember.noPaths();
    }
    for (int j = 0; counter && j < joint.length; j++) {
      Changes.toRises(joint[j], origin);
    }
    return joint;
  }

  /** A value on which the screen has yet to decide is repeated, with the spread of the forecast. */
  private Result inUnits(
      OwnClock clock,
      double newest,
      double[] changes,
      double @Nullable [] quantiles,
      double[] values) {
    Scale scale = track.scale();
    boolean repeated = track.isUndecided() && !counter;
    double origin =
        scale.scaled(track.latest()) == newest ? track.latest() : scale.unscaled(newest);
    // A floor of 0 must be just that, though the history holds floats.
    double rounding = scale.least() == 0 ? 1e-6 * scale.greatest() : 0;
    double[] knots =
        quantiles != null && track.interval() == 1
            ? quantiles
            : new double[quantiles == null ? 0 : KNOTS * values.length];
    for (int h = 0; h < values.length; h++) {
      double change = clock.at(changes, h, 1, 0);
      double from = repeated ? track.latest() - scale.unit() * change : origin;
      values[h] = repeated ? track.latest() : from + scale.unit() * change;
      for (int k = 0; quantiles != null && k < KNOTS; k++) {
        double quantile = from + scale.unit() * clock.at(quantiles, h, KNOTS, k);
        knots[KNOTS * h + k] = Math.abs(quantile) < rounding ? 0 : quantile;
      }
    }
    return new Result(
        values, quantiles == null ? null : new QuantilePaths(knots, scale.resolution()::nearest));
  }

  /** By member. */
  double[] weights() {
    return (models.isEmpty() ? new SeriesModel(false) : models.get(0)).weights();
  }

  /** In the stream's steps. */
  List<Double> periods() {
    return models.isEmpty()
        ? List.of()
        : models.get(0).periods().stream().map(period -> period * track.interval()).toList();
  }
}
