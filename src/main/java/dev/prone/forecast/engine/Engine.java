package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Diagnostics;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Model;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.forecast.field.RankSwitch;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.kind.StreamKinds;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.order.OrderTracker;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Extras;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.BetweenSteps;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.TimedRow;
import dev.prone.forecast.time.Timeline;
import dev.prone.forecast.total.Totals;
import dev.prone.support.Limits;
import dev.prone.support.State;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes values that have their place in time through the rest of their way: it makes even steps of
 * them, reads them by their kinds, learns, forecasts, and has the forecast verified.
 */
public final class Engine {
  private final transient EngineForm form;
  private transient List<String> channels;

  /** As they were given, and with the forecaster's {@link #reach} as their horizon. */
  private transient Settings given;

  private transient Settings settings;

  // The stations, in their order.
  private final Resampler resampler = new Resampler();
  private final StreamKinds kinds = new StreamKinds();
  private final transient Forecaster forecaster;
  private OrderTracker order = new OrderTracker();
  private final RefreshSchedule schedule = new RefreshSchedule();
  private final transient Verification verification;
  private Totals totals = new Totals();

  /** Null unless the stream is on a grid. */
  private @Nullable BetweenSteps between;

  /** Rows and pairs so far, by which the monitor tells how long something has lasted. */
  private long clock;

  /** The rows since the last forecast that was given out, and the highest of their scores. */
  private int rows;

  private double unusual;

  /** A new one, or the one that was saved under these settings. */
  Engine(EngineForm form, Settings given, List<String> channels, @Nullable State saved) {
    this.form = form;
    this.given = given;
    this.channels = channels;
    kinds.restart(findsSteps());
    if (saved != null) {
      StateBinder.load(this, saved);
    }
    settings = inSteps();
    forecaster =
        form.forecaster(settings, channels, saved == null ? null : saved.getChild("forecaster"));
    kinds.layOut(settings, channels, saved != null);
    verification = new Verification(given, saved == null ? null : saved.getChild("verification"));
  }

  EngineForm form() {
    return form;
  }

  public Resampler resampler() {
    return resampler;
  }

  public Forecaster forecaster() {
    return forecaster;
  }

  public Verification verification() {
    return verification;
  }

  public List<ChannelKind> kinds() {
    return kinds.list();
  }

  public List<Total> completedTotals() {
    return totals.completed();
  }

  /** As in {@link Forecast#step}. */
  public double step() {
    return resampler.step(given.step().orElse(1));
  }

  /** Whether it finds a grid unasked, and keeps histories that older readings can fill. */
  boolean findsSteps() {
    return form == EngineForm.READINGS;
  }

  boolean isEven() {
    return resampler.sampling() == Sampling.EVEN;
  }

  /** Whether readings reach the regression just as they come, so that it may still reject one. */
  private boolean isLiteral() {
    return kinds.isEmpty() && settings.step().isEmpty();
  }

  /**
   * Learns a reading that is the newest of its channels, and forecasts from it unless it lags.
   *
   * @param interval after the stream's newest; NaN at a break
   */
  void learn(
      @Nullable Time time,
      double[] read,
      Map<String, double[]> plan,
      double interval,
      Events events) {
    followForm();
    boolean muted = events.muted || given.inMaintenance(time);
    double[] values = muted ? PathArrays.missing(read.length) : read;
    TimedRow own = resampler.row(time, values, interval);
    if (isLiteral()) {
      // The last chance to reject it, so this comes before anything changes.
      forecaster.learn(own);
    }
    events.steps = resampler.begin(own, interval, settings, findsSteps());
    followHorizon();
    for (TimedRow row; (row = resampler.rowBefore(own)) != null; ) {
      learn(row);
      forecast(time, row.steps(), plan, events);
    }
    Moment now = moment(time, events);
    TimedRow row = resampler.rowAt(own, believed(time, values, now, events), interval);
    if (row != null && !isLiteral()) {
      learn(row);
    }
    BandedPrediction banded = row == null ? null : forecast(time, row.steps(), plan, events);
    if (events.extent == Extent.NOTHING || interval < 0) {
      return;
    }
    if (banded == null || !isEven()) {
      between = between == null ? new BetweenSteps() : between;
      banded = between.at(resampler, now.time(), kinds.outputs(), kinds::channel, horizon());
    }
    if (!isLiteral() && !banded.prediction().observables()) {
      Arrays.setAll(banded.prediction().observed(), output -> read[kinds.channel(output)]);
    }
    giveOut(banded, time, now, read, plan, events);
  }

  /** Kinds and the order are found for as long as each channel has a forecaster of its own. */
  private void followForm() {
    if (forecaster instanceof RankSwitch chosen && chosen.followsChannels() != kinds.finds()) {
      kinds.restart(!kinds.finds());
      kinds.layOut(settings, channels, false);
      order = new OrderTracker();
    }
  }

  private Moment moment(@Nullable Time time, Events events) {
    double value = time == null ? (double) events.sequence : time.value();
    return new Moment(
        value, Moment.zone(value, time instanceof Time.Dated, settings), resampler.usualInterval());
  }

  /** A reading's values, with NaN for those that its kinds do not believe. Jumps are taken out. */
  private double[] believed(@Nullable Time time, double[] values, Moment now, Events events) {
    return kinds.read(
        values,
        now,
        (channel, output, change) -> {
          String name = kinds.outputs().get(output);
          resampler.shift(channel, change.jump());
          forecaster.byChannel().shift(channel, change.jump());
          verification.shift(output, name, change.jump());
          totals.shift(output, change.jump());
          if (between != null) {
            between.shift(output, change.jump());
          }
          change.alert(events.sequence, time, name, values[channel]).ifPresent(events.alerts::add);
        });
  }

  /** Its reading has been accepted, so a row that overflows a dictionary counts as missing. */
  private void learn(TimedRow row) {
    followHorizon();
    try {
      forecaster.learn(kinds.map(row));
    } catch (RejectedException overflow) {
      forecaster.learn(row.with(PathArrays.missing(row.values().length), 0));
    }
    if (kinds.finds()) {
      order.follow(row, forecaster.byChannel(), kinds.outputs(), kinds.list());
    }
  }

  void learn(double[] x, double[] y, double weight, boolean continues, Events events) {
    forecaster.learn(x, y, weight);
    followForm();
    events.steps = continues ? 1 : 0;
    BandedPrediction banded = forecast(null, events.steps, Map.of(), events);
    if (banded != null) {
      giveOut(banded, null, null, y, Map.of(), events);
    }
  }

  /** From the row or pair just learned, if that is wanted. The model is refreshed first, if due. */
  private @Nullable BandedPrediction forecast(
      @Nullable Time time, int steps, Map<String, double[]> plan, Events events) {
    boolean idle = events.extent == Extent.NOTHING && !forecaster.learnsFromItself();
    schedule.follow(forecaster, settings, step(), idle, events);
    if (idle) {
      return null;
    }
    forecaster.pace(step());
    if (events.extent == Extent.NOTHING) {
      forecaster.predict(plan, kinds.list(), 1);
      return null;
    }
    // On a grid, a later reading may need this step's whole path.
    boolean nextStepOnly = events.extent == Extent.NEXT_STEP && findsSteps() && isEven();
    forecaster.byChannel().learn(verification.monitor().dueProbes(steps));
    Prediction whole =
        forecaster.predict(plan, kinds.list(), nextStepOnly ? 1 : settings.horizon());
    kinds.predict(whole);
    if (given.totals().isPresent() && time != null) {
      totals.add(whole.observed(), steps, time.value(), step());
    }
    Monitor.Step step =
        new Monitor.Step(
            clock++,
            events.sequence,
            time,
            step(),
            steps,
            whole.observables() ? List.of() : kinds.list(),
            resampler.sampling() == Sampling.HELD,
            events.muted || given.inMaintenance(time),
            nextStepOnly);
    Prediction prediction = settings.horizon() > horizon() ? whole.upTo(horizon()) : whole;
    BandedPrediction banded = verification.observe(step, prediction, events.alerts);
    rows++;
    unusual = Math.max(unusual, verification.unusual());
    between = isEven() ? null : between == null ? new BetweenSteps() : between;
    if (between != null) {
      between.add(banded, whole.values(), steps > 0);
    }
    return banded;
  }

  /**
   * From the newest reading, with another plan. Nothing is scored or learned, so this is only for
   * channels with forecasters of their own, whose readings are their steps.
   */
  void forecastAgain(Time time, Map<String, double[]> plan, Events events) {
    boolean mixed = forecaster instanceof RankSwitch chosen && chosen.mixes();
    if (!findsSteps() || !isEven() || mixed || events.extent == Extent.NOTHING) {
      return;
    }
    Prediction prediction = forecaster.predict(plan, kinds.list(), settings.horizon());
    kinds.predict(prediction);
    Bands bands = verification.monitor().around(prediction, time, step());
    if (bands != null) {
      double[] row = PathArrays.missing(channels.size());
      Iterator<ChannelHistory> histories = forecaster.byChannel().controlHistories().iterator();
      settings
          .controls()
          .forEach(name -> row[channels.indexOf(name)] = histories.next().observed(0));
      unusual = Math.max(unusual, verification.unusual());
      giveOut(
          new BandedPrediction(prediction, bands), time, moment(time, events), row, plan, events);
    }
  }

  /** Makes a prediction the input's forecast. With the origin's row, and no moment for a pair. */
  private void giveOut(
      BandedPrediction banded,
      @Nullable Time time,
      @Nullable Moment now,
      double[] row,
      Map<String, double[]> plan,
      Events events) {
    Prediction prediction = banded.prediction();
    List<Time> times = resampler.times(time, prediction.values()[0].length, settings);
    double origin = now == null ? Double.NaN : now.time();
    kinds.finish(
        banded, now, h -> times.isEmpty() ? origin + (h + 1) * step() : times.get(h).value());
    Forecaster own = forecaster.byChannel();
    Reach reach = channels.size() <= Monitor.MAX_CHANNELS ? own.reach() : Reach.UNKNOWN;
    Extras extras =
        Extras.of(
            prediction,
            kinds.list(),
            settings.controls(),
            name -> row[channels.indexOf(name)],
            plan,
            reach);
    boolean allDigits = settings.allDigits() || !settings.automatic();
    Forecast forecast =
        banded.asForecast(
            events.sequence,
            time,
            step(),
            schedule.modelNumber(),
            times,
            unusual,
            allDigits,
            extras);
    if (given.totals().isPresent() && time != null) {
      List<Total> periods =
          totals.of(forecast, kinds.list(), own, then -> stepsBack(then, time), given);
      forecast = forecast.with(extras.with(periods));
    }
    events.forecast = forecast;
    events.rows += rows;
    rows = 0;
    unusual = 0;
  }

  /** What became of a reading that is not after the newest. */
  enum Placed {
    NOWHERE,
    IN_HISTORY,
    ON_GRID
  }

  /**
   * Learns a reading that is so much older than the newest, in a stream that {@link #findsSteps}.
   */
  Placed learnOlder(
      Time time,
      double[] values,
      Map<String, double[]> plan,
      double age,
      Novelty novelty,
      Events events) {
    boolean unseen = novelty == Novelty.ALL;
    if (events.muted || given.inMaintenance(time)) {
      return unseen ? Placed.IN_HISTORY : Placed.NOWHERE;
    }
    boolean lags = resampler.isOfLaggingSender(values, time.value(), age);
    boolean onGrid = lags && !isEven();
    if (onGrid) {
      // The buffer of one of several senders belongs in the history, and its last value is held.
      boolean buffered = resampler.crowds(values, age);
      learn(time, values, plan, -age, events);
      if (!buffered) {
        return Placed.ON_GRID;
      }
    } else if (lags) {
      resampler.begin(resampler.row(time, values, -age), -age, settings, true);
    } else if (unseen) {
      resampler.addOlder(values, time.value(), age, settings);
    }
    boolean held = resampler.sampling() == Sampling.HELD;
    double back = resampler.stepsBack(time, age, settings);
    Novelty news = onGrid ? Novelty.ALL : lags ? Novelty.ANY : novelty;
    boolean filled =
        back >= 0 && forecaster.byChannel().fill(new OlderRow(values, back, step(), news, held));
    return filled || unseen || lags ? Placed.IN_HISTORY : Placed.NOWHERE;
  }

  /** Unlearns a window's readings as far as it can, in a stream whose newest has this time. */
  void exclude(Maintenance window, Time.Dated newest) {
    double oldest = stepsBack(window.from(), newest);
    if (oldest >= 0) {
      double latest = window.to().isAfter(newest.instant()) ? -1 : stepsBack(window.to(), newest);
      forecaster.exclude(Math.round(oldest), Math.round(latest));
      verification.monitor().forget(window, step());
    }
  }

  /** From the latest row; negative or NaN if that time has not come. */
  private double stepsBack(Instant then, Time newest) {
    Time time = new Time.Dated(then);
    return resampler.stepsBack(time, Timeline.between(time, newest), settings);
  }

  /** Makes room for more channels at the end of the row, if it can. */
  boolean widen(List<String> wider) {
    if (!forecaster.widen(wider)) {
      return false;
    }
    channels = wider;
    kinds.layOut(settings, wider, false);
    return true;
  }

  /** Gives a channel's place to the one that now has it among these. */
  void replace(int channel, List<String> renamed) {
    int output = kinds.outputs().indexOf(channels.get(channel));
    channels = renamed;
    resampler.forget(channel);
    forecaster.replace(channel, renamed);
    kinds.forget(channel);
    kinds.layOut(settings, renamed, false);
    verification.monitor().replace(output, kinds.outputs());
    if (between != null) {
      between.shift(output, Double.NaN);
    }
  }

  /** Empty unless it {@link #findsSteps}. */
  Optional<RememberedReadings> history(@Nullable Time newest) {
    if (!findsSteps()) {
      return Optional.empty();
    }
    return Optional.of(
        RememberedReadings.of(
            forecaster.byChannel(),
            Stream.concat(kinds.outputs().stream(), settings.controls().stream()).toList(),
            kinds.list(),
            most -> newest == null ? back -> null : resampler.timesBack(newest, most, settings)));
  }

  public Diagnostics diagnostics(Model model) {
    return new Diagnostics(
        order.patterns().map(model::withPatterns).orElse(model),
        verification.monitor().accuracy(),
        forecaster.weights(),
        forecaster.byChannel().periods(),
        kinds.byName());
  }

  void refreshSoon() {
    schedule.refreshSoon();
  }

  /** In steps. */
  private int horizon() {
    return given.horizonAt(given.step().orElse(resampler.step(Double.NaN)));
  }

  /** How far the forecaster must look. */
  int reach() {
    return Math.min(Limits.HORIZON, horizon() + (findsSteps() ? resampler.extraSteps() : 0));
  }

  private Settings inSteps() {
    return given.horizonTime().isEmpty() && reach() == given.horizon()
        ? given
        : given.withHorizon(reach());
  }

  private void followHorizon() {
    if (reach() != settings.horizon()) {
      adjust(given);
    }
  }

  /** Takes settings with the same observables. */
  void adjust(Settings changed) {
    boolean same = !changed.equals(given) && SettingsChanges.keepValues(given, changed);
    totals = changed.totals().equals(given.totals()) ? totals : new Totals();
    given = changed;
    settings = inSteps();
    verification.monitor().adjust(changed);
    if (!same) {
      forecaster.adjust(form.effective(settings));
      kinds.layOut(settings, channels, true);
    }
  }

  State save() {
    return StateBinder.save(this)
        .put("kind", form.name())
        .put("forecaster", forecaster.save())
        .put("verification", verification.save());
  }
}
