package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Diagnostics;
import dev.prone.forecast.Forecast;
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
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.BetweenSteps;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.TimedRow;
import dev.prone.forecast.time.Timeline;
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
  private final transient ForecastOutput output = new ForecastOutput(this, kinds);

  /** Null unless the stream is on a grid. */
  private @Nullable BetweenSteps between;

  /** Rows and pairs so far, by which the monitor tells how long something has lasted. */
  private long clock;

  /** A new one, or the one that was saved under these settings. */
  Engine(EngineForm form, Settings given, List<String> channels, @Nullable State saved) {
    this.form = form;
    this.given = given;
    this.channels = channels;
    kinds.restart(findsSteps());
    if (saved != null) {
      StateBinder.load(this, saved);
      StateBinder.load(output, saved);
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

  List<String> channels() {
    return channels;
  }

  long modelNumber() {
    return schedule.modelNumber();
  }

  /** With its {@link #reach} as their horizon. */
  Settings settings() {
    return settings;
  }

  boolean isMuted(@Nullable Time time, Events events) {
    return events.muted || given.inMaintenance(time);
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
    return output.totals().completed();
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
    boolean muted = isMuted(time, events);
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
      Arrays.setAll(banded.prediction().observed(), place -> read[kinds.channel(place)]);
    }
    output.giveOut(banded, time, now, read, plan, events);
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
        (channel, place, change) -> {
          String name = kinds.outputs().get(place);
          resampler.shift(channel, change.jump());
          forecaster.byChannel().shift(channel, change.jump());
          verification.shift(place, name, change.jump());
          output.totals().shift(place, change.jump());
          if (between != null) {
            between.shift(place, change.jump());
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
      output.giveOut(banded, null, null, y, Map.of(), events);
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
      output.totals().add(whole.observed(), steps, time.value(), step());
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
            isMuted(time, events),
            nextStepOnly);
    Prediction prediction = settings.horizon() > horizon() ? whole.upTo(horizon()) : whole;
    BandedPrediction banded = verification.observe(step, prediction, events.alerts);
    output.count(1, verification.unusual());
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
      output.count(0, verification.unusual());
      output.giveOut(
          new BandedPrediction(prediction, bands), time, moment(time, events), row, plan, events);
    }
  }

  /** From the latest row; negative or NaN if that time has not come. */
  double stepsBack(Instant then, Time newest) {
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
    int place = kinds.outputs().indexOf(channels.get(channel));
    channels = renamed;
    resampler.forget(channel);
    forecaster.replace(channel, renamed);
    kinds.forget(channel);
    kinds.layOut(settings, renamed, false);
    verification.monitor().replace(place, kinds.outputs());
    if (between != null) {
      between.shift(place, Double.NaN);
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
    if (!changed.totals().equals(given.totals())) {
      output.restartTotals();
    }
    given = changed;
    settings = inSteps();
    verification.monitor().adjust(changed);
    if (!same) {
      forecaster.adjust(form.effective(settings));
      kinds.layOut(settings, channels, true);
    }
  }

  State save() {
    return StateBinder.save(output)
        .moveTo(StateBinder.save(this), "totals", "rows", "unusual")
        .put("kind", form.name())
        .put("forecaster", forecaster.save())
        .put("verification", verification.save());
  }
}
