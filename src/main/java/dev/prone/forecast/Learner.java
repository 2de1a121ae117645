package dev.prone.forecast;

import dev.prone.forecast.engine.Engine;
import dev.prone.forecast.engine.Events;
import dev.prone.forecast.engine.Extent;
import dev.prone.forecast.engine.Intake;
import dev.prone.forecast.engine.RememberedReadings;
import dev.prone.forecast.engine.SettingsChanges;
import dev.prone.forecast.engine.Verification;
import dev.prone.forecast.limit.LimitWatch;
import dev.prone.forecast.shared.Footprint;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.forecast.shared.SettingsConflicts;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.Checks;
import dev.prone.forecast.time.Plans;
import dev.prone.forecast.time.SenderClock;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One stream's online forecaster: give it each snapshot in turn, and it answers with a forecast.
 *
 * <p>The same snapshots always give the same outcomes, to the bit, and memory does not grow with
 * the stream. Not thread-safe.
 */
public final class Learner {
  private transient Settings settings;
  private LimitWatch limits = new LimitWatch();
  private Plans plans = new Plans();

  /** Null until a snapshot has been accepted under settings with these observables. */
  private transient @Nullable Intake intake;

  private long accepted;

  /** Those of the accepted that had no turn at a forecast. */
  private long older;

  private long held;
  private long planned;

  public Learner(Settings settings) {
    this.settings = settings;
  }

  /**
   * Learns from a snapshot and, if it is the newest, forecasts from it.
   *
   * @throws RejectedException if it cannot be used, or is known; the model is then untouched
   */
  public Outcome accept(Snapshot snapshot) {
    return accept(snapshot, SenderClock.UNKNOWN);
  }

  /** The same, for a caller that knows how the snapshot came. */
  @Internal
  public Outcome accept(Snapshot snapshot, SenderClock clock) {
    return take(snapshot, clock, Extent.of(accepted(Timing.NEW), settings), publishesNext());
  }

  /** Whether {@code forecast-every} lets the next forecast through. */
  @Internal
  public boolean publishesNext() {
    return Extent.isPublished(accepted(Timing.NEW), settings);
  }

  /** As {@link #accept}, also with a forecast that is not published and may end after one step. */
  @Internal
  public Outcome answer(Snapshot snapshot) {
    return take(snapshot, SenderClock.UNKNOWN, Extent.of(accepted(Timing.NEW), settings), true);
  }

  /** Learns for {@link #model} alone, which is faster: the learner is of no use for forecasts. */
  @Internal
  public List<Alert> fit(Snapshot snapshot) {
    return take(snapshot, SenderClock.UNKNOWN, Extent.NOTHING, false).alerts();
  }

  private Outcome take(Snapshot snapshot, SenderClock clock, Extent extent, boolean wanted) {
    Checks.usable(snapshot);
    if (!settings.supplies().isEmpty()) {
      Plans.requireSupply(snapshot, settings.supplies());
      accepted++;
      planned++;
      return new Outcome(0, null, null, List.of(), Sampling.EVEN, Timing.PLAN);
    }
    Events events = new Events(accepted, extent);
    events.muted = clock == SenderClock.IN_WINDOW;
    if (snapshot instanceof Reading reading && isPlan(reading)) {
      return plan(reading, events);
    }
    Intake running = intake != null ? intake : new Intake(settings, plans, snapshot);
    if (snapshot instanceof Reading reading) {
      running.take(reading, clock, events);
    } else {
      running.take((Pair) snapshot, events);
    }
    intake = running;
    accepted++;
    older += events.timing == Timing.OLDER ? 1 : 0;
    held += (events.timing == Timing.HELD ? 1 : 0) - events.released;

    return outcome(running.engine(), events, wanted);
  }

  /** Whether a record is a plan as a whole. One that carries a plan for no control is rejected. */
  private boolean isPlan(Reading reading) {
    if (!reading.plan().isEmpty()) {
      reading.plan().keySet().forEach(name -> Plans.requireControl(name, settings.controls()));
    }
    return !settings.controls().isEmpty()
        && plans.takes(
            reading,
            settings.controls(),
            intake == null ? Double.NaN : intake.interval(reading),
            step());
  }

  private Outcome plan(Reading record, Events events) {
    plans.add(record, settings.controls());
    accepted++;
    planned++;
    events.timing = Timing.PLAN;
    if (intake == null) {
      return new Outcome(0, null, null, List.of(), Sampling.EVEN, Timing.PLAN);
    }
    intake.replan(record, events);
    return outcome(intake.engine(), events, settings.forecastEvery() == 1);
  }

  private Outcome outcome(Engine engine, Events events, boolean wanted) {
    Forecast forecast = events.forecast;
    if (forecast != null && (events.muted || settings.inMaintenance(forecast.time()))) {
      limits.endEpisodes();
    } else if (forecast != null && !settings.limits().isEmpty()) {
      long learned = engine.forecaster().pairs();
      events.alerts.addAll(limits.review(forecast, kinds(), events.rows, learned, settings));
    }
    Model refreshed = events.extent == Extent.NOTHING ? null : events.refreshed;
    return new Outcome(
        events.steps,
        forecast == null || !wanted ? null : forecast.withOnly(settings.quantiles()),
        refreshed == null ? null : engine.diagnostics(refreshed),
        events.alerts,
        engine.resampler().sampling(),
        events.timing);
  }

  /** At the end of a file: the forecast from its last rows, if those are held after a long gap. */
  @Internal
  public Optional<Forecast> endOfInput() {
    Events events = new Events(accepted - 1, Extent.HORIZON);
    if (intake != null) {
      intake.endOfInput(events);
      held -= events.released;
    }
    return Optional.ofNullable(events.forecast).map(last -> last.withOnly(settings.quantiles()));
  }

  private Optional<Engine> engine() {
    return Optional.ofNullable(intake).map(Intake::engine);
  }

  /** As in {@link Forecast#step}. */
  @Internal
  public double step() {
    return engine().map(Engine::step).orElse(settings.step().orElse(1));
  }

  /**
   * Solves for everything learned so far, between refreshes. Later forecasts are the same whether
   * or not this was called. Empty until there is a pair.
   */
  @Internal
  public Optional<Diagnostics> diagnose() {
    return engine()
        .filter(engine -> engine.forecaster().pairs() > 0)
        .map(engine -> engine.diagnostics(engine.forecaster().preview(accepted, step())));
  }

  /** The model of everything learned so far, as {@link #diagnose} gives it. */
  public Optional<Model> model() {
    return diagnose().map(Diagnostics::model);
  }

  @Internal
  public Accuracy accuracy() {
    return verification().monitor().accuracy();
  }

  private Verification verification() {
    return engine().map(Engine::verification).orElseGet(() -> new Verification(settings, null));
  }

  /** What each forecast channel is now taken for; empty where kinds do not apply. */
  @Internal
  public List<ChannelKind> kinds() {
    return engine().map(Engine::kinds).orElse(List.of());
  }

  /** The totals as they were read, if a period ended at the latest forecast's origin. */
  @Internal
  public List<Total> completedTotals() {
    return engine().map(Engine::completedTotals).orElse(List.of());
  }

  /** Empty for a stream that keeps none: one with a trial, a field, or one of pairs. */
  @Internal
  public Optional<RememberedReadings> history() {
    return Optional.ofNullable(intake).flatMap(Intake::history);
  }

  /** The alerts whose episodes have not ended. */
  @Internal
  public List<Alert> openAlerts() {
    List<Alert> open = verification().openAlerts();
    open.addAll(limits.openAlerts());
    return open;
  }

  /** How the channels stand to their limits, the most urgent first. */
  @Internal
  public List<LimitStatus> limits() {
    return limits.statuses();
  }

  /** How many snapshots were accepted, which is the next one's sequence. */
  public long accepted() {
    return accepted;
  }

  /** How many of those arrived in this way. One that was held counts as new once it is learned. */
  @Internal
  public long accepted(Timing timing) {
    return switch (timing) {
      case NEW -> accepted - older - held - planned;
      case OLDER -> older;
      case HELD -> held;
      case PLAN -> planned;
    };
  }

  public Settings settings() {
    return settings;
  }

  /** Whether {@link #reconfigure} would keep what was learned: the observables stay the same. */
  @Internal
  public boolean canKeep(Settings changed) {
    return intake == null || SettingsChanges.keepObservables(settings, changed);
  }

  /** Goes on under other settings; afresh, but for the sequence, unless {@link #canKeep}. */
  public void reconfigure(Settings changed) {
    if (changed.equals(settings)) {
      return;
    }
    SettingsConflicts.check(changed);
    if (intake != null && canKeep(changed)) {
      intake.adjust(changed);
    } else if (!SettingsChanges.keepObservables(settings, changed)) {
      intake = null;
      plans = new Plans();
    }
    limits.adjust(changed);
    settings = changed;
  }

  /** Uses up a sequence number, for a snapshot that was once accepted and is now refused. */
  @Internal
  public void skipSequence() {
    accepted++;
  }

  /** Never learns a snapshot that was once rejected, but keeps what it shows of its clock. */
  @Internal
  public void replayRejected(Snapshot snapshot, SenderClock clock) {
    if (intake != null
        && snapshot instanceof Reading reading
        && !Plans.holdsOnlyControls(reading, settings.controls())) {
      intake.noteRejected(reading, clock);
    }
  }

  /** An estimate of the heap that it holds. */
  @Internal
  public long bytes() {
    return Footprint.of(this);
  }

  /** Whether {@link #bytes} includes a copy of its state, as it does just after a long gap. */
  @Internal
  public boolean holdsCopy() {
    return intake != null && intake.holdsCopy();
  }

  /** Everything but the settings. */
  @Internal
  public State save() {
    State state = StateBinder.save(this);
    return intake == null ? state : state.put("intake", intake.save());
  }

  /** The learner that was saved under these settings. */
  @Internal
  public static Learner restore(Settings settings, State state) {
    Learner learner = StateBinder.load(new Learner(settings), state);
    if (state.has("intake")) {
      learner.intake = new Intake(settings, learner.plans, state.getChild("intake"));
    }
    return learner;
  }
}
