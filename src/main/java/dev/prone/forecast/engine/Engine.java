package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Diagnostics;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Model;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.forecast.field.RankSwitch;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.kind.ChannelAlerts;
import dev.prone.forecast.kind.StreamKinds;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.order.OrderTracker;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Extras;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Outlook;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.SettingsConflicts;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.BetweenSteps;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.OlderRow;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.TimedRow;
import dev.prone.forecast.time.Timeline;
import dev.prone.forecast.total.Totals;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import dev.prone.support.State;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes values that have their place in time through the rest of their way: it makes even steps of
 * them, reads them by their kinds, learns, forecasts, and has the forecast verified.
 */
public final class Engine {

  private final transient EngineForm form;
  private final Resampler resampler = new Resampler();
  private final transient Forecaster forecaster;
  private transient List<String> channels;
  private final StreamKinds kinds = new StreamKinds();
  private OrderTracker order = new OrderTracker();
  private transient Verification verification;

  /** Null unless the stream is on a grid. */
  private @Nullable BetweenSteps between;

  /** As they were given, and with the forecaster's {@link #reach} as their horizon. */
  private transient Settings given;

  private transient Settings settings;

  /** Rows and pairs so far, by which the monitor tells how long something has lasted. */
  private long clock;

  /** The rows since the last forecast that was given out, and the highest of their scores. */
  private int rows;

  private double unusual;

  private RefreshSchedule schedule = new RefreshSchedule();
  private Totals totals = new Totals();

  Engine(EngineForm form, Settings given, List<String> channels) {
    this.form = form;
    this.given = given;
    this.channels = channels;
    settings = inSteps();
    try {
      SettingsConflicts.check(settings);
      forecaster = form.forecaster(settings, channels, null);
      kinds.restart(findsSteps());
      kinds.layOut(settings, channels, false);
    } catch (RejectedException e) {
      throw e;
    } catch (BadInputException e) {
      throw new RejectedException(Reason.SETTINGS, String.valueOf(e.getMessage()));
    }
    verification = new Verification(given);
  }

  /** The one that was saved under these settings. */
  Engine(Settings given, List<String> channels, State state) {
    this.form = EngineForm.valueOf(state.getString("kind"));
    this.given = given;
    this.channels = channels;
    StateBinder.load(this, state);
    settings = inSteps();
    forecaster = form.forecaster(settings, channels, state.getChild("forecaster"));
    kinds.layOut(settings, channels, true);
    verification = Verification.restore(given, state.getChild("verification"));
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

  /** As in {@link Forecast#step}. */
  public double step() {
    return resampler.step(given.step().orElse(1));
  }

  /** Whether it finds a grid unasked, and keeps histories that older readings can fill. */
  boolean findsSteps() {
    return form == EngineForm.READINGS;
  }

  /** Whether readings reach the regression just as they come, so that it may still reject one. */
  private boolean isLiteral() {
    return kinds.isEmpty() && settings.step().isEmpty();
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

  /** Kinds and the order are found for as long as each channel has a forecaster of its own. */
  private void followForm() {
    if (forecaster instanceof RankSwitch chosen && chosen.followsChannels() != kinds.finds()) {
      kinds.restart(!kinds.finds());
      kinds.layOut(settings, channels, false);
      order = new OrderTracker();
    }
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
    double[] values = given.inMaintenance(time) ? PathArrays.missing(read.length) : read;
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
    Moment now =
        new Moment(
            time == null ? (double) events.sequence : own.time(),
            Moment.zone(own.time(), own.dated(), settings),
            resampler.usualInterval());
    TimedRow row = resampler.rowAt(own, believed(time, values, now, events), interval);
    if (row != null && !isLiteral()) {
      learn(row);
    }
    Outlook outlook = row == null ? null : forecast(time, row.steps(), plan, events);
    if (events.extent == Extent.NOTHING || interval < 0) {
      return;
    }
    if (outlook == null || resampler.sampling() != Sampling.EVEN) {
      between = between == null ? new BetweenSteps() : between;
      outlook = between.at(resampler, now.time(), kinds.outputs(), kinds::channel, horizon());
    }
    List<Time> times = resampler.times(time, outlook.prediction().values()[0].length, settings);
    if (!isLiteral() && !outlook.prediction().observables()) {
      Arrays.setAll(outlook.prediction().observed(), output -> read[kinds.channel(output)]);
      finish(outlook, now, times);
    }
    giveOut(outlook, time, times, read, plan, events);
  }

  /**
   * From the newest reading, with another plan. Nothing is scored or learned, so this is only for
   * channels with forecasters of their own, whose readings are their steps.
   */
  void forecastAgain(Time time, Map<String, double[]> plan, Events events) {
    if (!findsSteps()
        || resampler.sampling() != Sampling.EVEN
        || events.extent == Extent.NOTHING
        || forecaster.weights().containsKey(RankSwitch.FIELD_WEIGHT)) {
      return;
    }
    Prediction prediction = forecaster.predict(plan, kinds.list(), settings.horizon());
    kinds.predict(prediction);
    Bands bands = verification.monitor().around(prediction, time, step());
    if (bands != null) {
      Outlook outlook = new Outlook(prediction, bands);
      List<Time> times = resampler.times(time, horizon(), settings);
      ZoneId zone = Moment.zone(time.value(), time instanceof Time.Dated, settings);
      finish(outlook, new Moment(time.value(), zone, resampler.usualInterval()), times);
      unusual = Math.max(unusual, verification.unusual());
      giveOut(outlook, time, times, new double[0], plan, events);
    }
  }

  private void finish(Outlook outlook, Moment now, List<Time> times) {
    kinds.finish(
        outlook, now, h -> times.isEmpty() ? now.time() + (h + 1) * step() : times.get(h).value());
  }

  /** With the origin's row, which is empty if that is not at hand. */
  private void giveOut(
      Outlook outlook,
      @Nullable Time time,
      List<Time> times,
      double[] row,
      Map<String, double[]> plan,
      Events events) {
    boolean allDigits = settings.allDigits() || !settings.automatic();
    boolean narrow = channels.size() <= Monitor.MAX_CHANNELS;
    Extras extras =
        Extras.of(
            outlook.prediction(),
            kinds.list(),
            settings.controls(),
            name -> row.length == 0 ? latest(name) : row[channels.indexOf(name)],
            plan,
            narrow ? forecaster.reach() : Reach.UNKNOWN);
    Forecast forecast =
        outlook.asForecast(
            events.sequence,
            time,
            step(),
            schedule.modelNumber(),
            times,
            unusual,
            allDigits,
            extras);
    if (given.totals().isPresent() && time != null) {
      forecast =
          forecast.with(
              extras.with(
                  totals.of(
                      forecast, kinds.list(), this::before, then -> stepsBack(then, time), given)));
    }
    events.forecast = forecast;
    events.rows += rows;
    rows = 0;
    unusual = 0;
  }

  private double latest(String control) {
    List<ChannelHistory> histories = forecaster.controlHistories();
    int index = settings.controls().indexOf(control);
    return index < histories.size() ? histories.get(index).observed(0) : Double.NaN;
  }

  /** As its history has it, unless the screen has put a stand-in for a reading that may be real. */
  private double before(int output, long steps) {
    double read = totals.before(output, steps);
    if (!keepsHistories()) {
      return read;
    }
    double kept = forecaster.before(output, steps);
    boolean noCode = read != kept && Math.abs(read - kept) <= 2 * Math.abs(kept);
    return noCode && Double.isNaN(forecaster.histories().get(output).observed(steps)) ? read : kept;
  }

  private boolean keepsHistories() {
    return findsSteps() && kinds.finds();
  }

  /** Empty unless it {@link #keepsHistories}. */
  Optional<RememberedReadings> history(@Nullable Time newest) {
    if (!keepsHistories()) {
      return Optional.empty();
    }
    List<RememberedReadings.Source> sources = new ArrayList<>();
    List<ChannelKind> known = kinds.list();
    for (ChannelHistory output : forecaster.histories()) {
      sources.add(
          new RememberedReadings.Source(
              kinds.outputs().get(sources.size()), output, known.get(sources.size())));
    }
    Iterator<String> controls = settings.controls().iterator();
    forecaster
        .controlHistories()
        .forEach(
            control ->
                sources.add(
                    new RememberedReadings.Source(controls.next(), control, ChannelKind.PLAIN)));
    long longest =
        sources.stream()
            .map(RememberedReadings.Source::history)
            .mapToLong(each -> each.waited() + each.interval() * each.series().now())
            .max()
            .orElse(0);
    return Optional.of(
        RememberedReadings.of(
            sources,
            newest == null ? back -> null : resampler.timesBack(newest, longest, settings)));
  }

  public List<Total> completedTotals() {
    return totals.completed();
  }

  /** A reading's values, with NaN for those that its kinds do not believe. Jumps are taken out. */
  private double[] believed(@Nullable Time time, double[] values, Moment now, Events events) {
    return kinds.read(
        values,
        now,
        (channel, output, change) -> {
          String name = kinds.outputs().get(output);
          resampler.shift(channel, change.jump());
          forecaster.shift(channel, change.jump());
          verification.shift(output, name, change.jump());
          totals.shift(output, change.jump());
          if (between != null) {
            between.shift(output, change.jump());
          }
          ChannelAlerts.leap(events.sequence, time, name, change, values[channel])
              .ifPresent(events.alerts::add);
        });
  }

  /** Its reading has been accepted, so a row that overflows a dictionary counts as missing. */
  private void learn(TimedRow row) {
    followHorizon();
    try {
      forecaster.learn(kinds.map(row));
    } catch (RejectedException overflow) {
      forecaster.learn(
          new TimedRow(
              PathArrays.missing(row.values().length), 0, row.time(), row.dated(), row.step()));
    }
    if (kinds.finds()) {
      order.follow(row, forecaster, kinds.outputs(), kinds.list());
    }
  }

  /** Unlearns a window's readings, in a stream whose newest reading has this time. */
  void exclude(Maintenance window, Time newest) {
    double oldest = stepsBack(window.from(), newest);
    if (oldest >= 0) {
      double latest =
          window.to().isAfter(((Time.Dated) newest).instant())
              ? -1
              : stepsBack(window.to(), newest);
      forecaster.exclude(Math.round(oldest), Math.round(latest));
      verification.monitor().forget(window, step());
    }
  }

  /** From the latest row; negative or NaN if that time has not come. */
  private double stepsBack(Instant then, Time newest) {
    Time time = new Time.Dated(then);
    return resampler.stepsBack(time, Timeline.between(time, newest), settings);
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
    if (given.inMaintenance(time)) {
      return unseen ? Placed.IN_HISTORY : Placed.NOWHERE;
    }
    boolean lags = resampler.isOfLaggingSender(values, time.value(), age);
    boolean onGrid = lags && resampler.sampling() != Sampling.EVEN;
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
    boolean filled =
        back >= 0
            && forecaster.fill(
                new OlderRow(
                    values,
                    back,
                    step(),
                    onGrid ? Novelty.ALL : lags ? Novelty.ANY : novelty,
                    held));
    return filled || unseen || lags ? Placed.IN_HISTORY : Placed.NOWHERE;
  }

  void learn(double[] x, double[] y, double weight, boolean continues, Events events) {
    forecaster.learn(x, y, weight);
    followForm();
    events.steps = continues ? 1 : 0;
    Outlook outlook = forecast(null, events.steps, Map.of(), events);
    if (outlook != null) {
      kinds.finish(outlook, null, h -> Double.NaN);
      giveOut(outlook, null, List.of(), y, Map.of(), events);
    }
  }

  /** From the row or pair just learned, if that is wanted. The model is refreshed first, if due. */
  private @Nullable Outlook forecast(
      @Nullable Time time, int steps, Map<String, double[]> plan, Events events) {
    boolean idle = events.extent == Extent.NOTHING && !forecaster.learnsFromItself();
    if (schedule.takesTurn(forecaster, settings, events.sequence)) {
      if (idle) {
        forecaster.skipRefresh();
      } else {
        events.refreshed = forecaster.refresh(schedule.modelNumber(), step());
      }
    }
    if (idle) {
      return null;
    }
    forecaster.pace(step());
    if (events.extent == Extent.NOTHING) {
      forecaster.predict(plan, kinds.list(), 1);
      return null;
    }
    rows++;
    Sampling sampling = resampler.sampling();
    // On a grid, a later reading may need this step's whole path.
    boolean nextStepOnly =
        events.extent == Extent.NEXT_STEP && findsSteps() && sampling == Sampling.EVEN;
    forecaster.learn(verification.monitor().dueProbes(steps));
    Prediction whole =
        forecaster.predict(plan, kinds.list(), nextStepOnly ? 1 : settings.horizon());
    kinds.predict(whole);
    if (given.totals().isPresent() && time != null) {
      totals.add(whole.observed(), steps, time.value(), step());
    }
    Prediction prediction = settings.horizon() > horizon() ? whole.upTo(horizon()) : whole;
    Monitor.Step step =
        new Monitor.Step(
            clock++,
            events.sequence,
            time,
            step(),
            steps,
            prediction.observables() ? List.of() : kinds.list(),
            sampling == Sampling.HELD,
            given.inMaintenance(time),
            nextStepOnly);
    Outlook outlook = verification.observe(step, prediction, events.alerts);
    unusual = Math.max(unusual, verification.unusual());
    between = sampling == Sampling.EVEN ? null : between == null ? new BetweenSteps() : between;
    if (between != null) {
      between.add(outlook, whole.values(), steps > 0);
    }
    return outlook;
  }

  void refreshSoon() {
    schedule.refreshSoon();
  }

  public Diagnostics diagnostics(Model model) {
    return new Diagnostics(
        order.patterns().map(model::withPatterns).orElse(model),
        verification.monitor().accuracy(),
        forecaster.weights(),
        forecaster.periods(),
        kinds.byName());
  }

  /** In steps. */
  private int horizon() {
    return given.horizonTime().isEmpty()
        ? given.horizon()
        : given.horizonAt(given.step().orElse(resampler.step(Double.NaN)));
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
