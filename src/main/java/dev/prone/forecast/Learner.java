package dev.prone.forecast;

import dev.prone.forecast.kind.ChannelAlerts;
import dev.prone.forecast.limit.LimitWatch;
import dev.prone.forecast.time.Checks;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.TimedRow;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One stream's online forecaster: give it each snapshot in turn, and it answers with a forecast.
 *
 * <p>The same snapshots always give the same outcomes, to the bit, and memory does not grow with
 * the stream. Not thread-safe.
 */
public final class Learner {
  private Settings settings;
  private Timeline timeline = new Timeline();
  private Resampler resampler = new Resampler();
  private LimitWatch limits = new LimitWatch();
  private Stepper stepper;
  private @Nullable Engine engine;
  private long accepted;

  public Learner(Settings settings) {
    this.settings = settings;
    this.stepper = new Stepper(settings, 0);
  }

  /**
   * Learns from a snapshot and forecasts from it.
   *
   * @throws RejectedException if it cannot be used; the model is then untouched
   */
  public Outcome accept(Snapshot snapshot) {
    boolean published = Extent.isPublished(accepted, settings);
    Outcome outcome = answer(snapshot);
    return published
        ? outcome
        : new Outcome(
            outcome.steps(), null, outcome.refresh(), outcome.alerts(), outcome.sampling());
  }

  /** The same, also with a forecast that is not published, and so may end after one step. */
  @Internal
  public Outcome answer(Snapshot snapshot) {
    return take(snapshot, new Stepper.Events(Extent.of(accepted, settings)));
  }

  /** Learns for {@link #model} alone, which is faster: the learner is of no use for forecasts. */
  @Internal
  public List<Alert> fit(Snapshot snapshot) {
    return take(snapshot, new Stepper.Events(Extent.NOTHING)).alerts();
  }

  private Outcome take(Snapshot snapshot, Stepper.Events events) {
    Checks.usable(snapshot);
    Engine running = engine != null ? engine : Engine.start(inSteps(settings), snapshot);
    if (snapshot instanceof Reading reading) {
      return take(running, reading, events);
    }
    Pair pair = (Pair) snapshot;
    running.learn(pair);
    engine = running;
    int steps = timeline.advance(pair);
    Stepper.Place place =
        new Stepper.Place(accepted, null, settings.step().orElse(timeline.step()), Sampling.EVEN);
    Outlook outlook = stepper.step(running, place, steps, Map.of(), events);
    if (outlook != null) {
      running.kinds().finish(outlook, null, index -> Double.NaN);
    }
    return outcome(running, place, steps, outlook, List.of(), events);
  }

  private Outcome take(Engine running, Reading reading, Stepper.Events events) {
    Timeline.Placement placement = timeline.place(reading);
    Engine.Arranged arranged = running.arrange(reading);
    double[] values = arranged.values();
    // The last chance to reject it, so this comes before anything changes.
    TimedRow learned = running.isLiteral() ? running.learn(placement.row(values)) : null;
    timeline.advance(placement);
    running
        .report(arranged.unknown())
        .ifPresent(channel -> events.alerts.add(ChannelAlerts.late(accepted, reading, channel)));
    if (engine == null) {
      ChannelAlerts.misspelt(accepted, reading, settings.channels()).ifPresent(events.alerts::add);
    }
    engine = running;

    int steps = resampler.begin(placement, values, timeline.step(), settings, running.finds());
    followHorizon(running);
    Stepper.Place place = new Stepper.Place(accepted, reading.time(), step(), resampler.sampling());
    Moment now = Resampler.moment(reading.time(), accepted, timeline.step(), settings);
    for (TimedRow row; (row = resampler.rowBefore(now.time())) != null; ) {
      running.learn(row);
      stepper.step(running, place, row.steps(), reading.plan(), events);
    }
    double[] believed =
        running
            .kinds()
            .read(
                values,
                now,
                (channel, output, change) -> {
                  resampler.shift(channel, change.jump());
                  running.forecaster().shift(channel, change.jump());
                  String name = running.kinds().outputs().get(output);
                  stepper.shift(output, name, change.jump());
                  ChannelAlerts.leap(accepted, reading, name, change, values[channel])
                      .ifPresent(events.alerts::add);
                });
    TimedRow row = resampler.rowAt(placement, believed);
    learned = learned == null && row != null ? running.learn(row) : learned;
    boolean even = place.sampling() == Sampling.EVEN;
    if (running.revisitFirstRows(even ? learned : null, placement.interval(), timeline.step())) {
      stepper.refreshSoon();
    }
    Outlook outlook =
        row == null ? null : stepper.step(running, place, row.steps(), reading.plan(), events);
    if (events.extent == Extent.NOTHING) {
      return outcome(running, place, steps, null, List.of(), events);
    }
    if (outlook == null || !even) {
      StreamKinds kinds = running.kinds();
      outlook =
          stepper
              .betweenSteps()
              .at(
                  resampler,
                  now.time(),
                  kinds.outputs(),
                  kinds::channel,
                  running.settings().horizon());
    }
    List<Time> times =
        resampler.times(
            reading.time(), place.step(), outlook.prediction().values()[0].length, settings);
    finish(running, outlook, values, now, times);
    return outcome(running, place, steps, outlook, times, events);
  }

  /** Rewrites an outlook as readings, and as made from this reading. */
  private void finish(
      Engine running, Outlook outlook, double[] values, Moment now, List<Time> times) {
    if (!running.isLiteral() && !outlook.prediction().observables()) {
      Arrays.setAll(
          outlook.prediction().observed(), output -> values[running.kinds().channel(output)]);
      running
          .kinds()
          .finish(
              outlook,
              now,
              index ->
                  times.isEmpty() ? now.time() + (index + 1) * step() : times.get(index).value());
    }
  }

  /** As in {@link Forecast#step}. */
  @Internal
  public double step() {
    return resampler.step(timeline.isTimed() ? timeline.step() : settings.step().orElse(1));
  }

  /** With a horizon that is a time turned into steps. */
  private Settings inSteps(Settings given) {
    return given.horizonTime().isEmpty()
        ? given
        : given.withHorizon(
            given.horizonAt(given.step().orElse(timeline.isTimed() ? step() : Double.NaN)));
  }

  private void followHorizon(Engine running) {
    if (settings.horizonTime().isPresent()) {
      Settings wanted = inSteps(settings);
      if (wanted.horizon() != running.settings().horizon()) {
        running.adjust(wanted);
      }
    }
  }

  private Outcome outcome(
      Engine running,
      Stepper.Place place,
      int steps,
      @Nullable Outlook outlook,
      List<Time> times,
      Stepper.Events events) {
    if (outlook == null) {
      accepted++;
      return new Outcome(steps, null, null, events.alerts, place.sampling());
    }
    boolean allDigits = settings.allDigits() || !settings.automatic();
    Forecast forecast =
        outlook.asForecast(place, stepper.modelNumber(), times, events.unusual, allDigits);
    if (!settings.limits().isEmpty()) {
      long learned = running.forecaster().pairs();
      events.alerts.addAll(limits.review(forecast, kinds(), events.steps, learned, settings));
    }
    accepted++;
    Model refreshed = events.refreshed;
    return new Outcome(
        steps,
        forecast.withOnly(settings.quantiles()),
        refreshed == null ? null : running.diagnostics(refreshed, accuracy()),
        events.alerts,
        place.sampling());
  }

  /**
   * Solves for everything learned so far, between refreshes. Later forecasts are the same whether
   * or not this was called. Empty until there is a pair.
   */
  public Optional<Diagnostics> diagnose() {
    if (engine == null || engine.forecaster().pairs() == 0) {
      return Optional.empty();
    }
    return Optional.of(
        engine.diagnostics(engine.forecaster().preview(accepted, step()), accuracy()));
  }

  /** The model of everything learned so far, as {@link #diagnose} gives it. */
  public Optional<Model> model() {
    return diagnose().map(Diagnostics::model);
  }

  public Accuracy accuracy() {
    return stepper.monitor().accuracy();
  }

  /** What each forecast channel is now taken for; empty where kinds do not apply. */
  public List<ChannelKind> kinds() {
    return engine == null ? List.of() : engine.kinds().list();
  }

  /** The alerts whose episodes have not ended. */
  public List<Alert> openAlerts() {
    List<Alert> open = stepper.openAlerts();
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

  public Settings settings() {
    return settings;
  }

  /** Whether {@link #reconfigure} would keep what was learned: the observables stay the same. */
  public boolean canKeep(Settings changed) {
    return engine == null || SettingsChanges.keepObservables(settings, changed);
  }

  /** Goes on under other settings; afresh, but for the sequence, unless {@link #canKeep}. */
  public void reconfigure(Settings changed) {
    if (changed.equals(settings)) {
      return;
    }
    SettingsConflicts.check(changed);
    if (SettingsChanges.keepValues(settings, changed)) {
      // With no refresh, which would change the values.
      stepper.monitor().adjust(changed);
    } else if (engine != null && canKeep(changed)) {
      engine.adjust(inSteps(changed));
      stepper.adjust(changed);
    } else {
      engine = null;
      stepper = new Stepper(changed, accepted);
      resampler = new Resampler();
      timeline.interrupt();
    }
    limits.adjust(changed);
    settings = changed;
  }

  /** Uses up a sequence number, for a snapshot that was once accepted and is now refused. */
  @Internal
  public void skipSequence() {
    accepted++;
  }

  /** Never learns a snapshot that was once rejected, but a late one still hints at the clock. */
  @Internal
  public void replayRejected(Snapshot snapshot) {
    try {
      Checks.usable(snapshot);
      if (snapshot instanceof Reading reading) {
        timeline.place(reading);
      }
    } catch (RejectedException again) {
      // It was published as rejected the first time.
    }
  }

  /** An estimate of the heap that it holds. */
  @Internal
  public long bytes() {
    return Timeline.BYTES
        + resampler.bytes()
        + stepper.bytes()
        + limits.bytes()
        + (engine == null ? 0 : engine.bytes());
  }

  /** Everything but the settings. */
  @Internal
  public State save() {
    State state =
        new State()
            .put("accepted", accepted)
            .put("timeline", timeline.save())
            .put("resampler", resampler.save())
            .put("limits", limits.save())
            .put("stepper", stepper.save());
    return engine == null ? state : state.put("engine", engine.save());
  }

  /** The learner that was saved under these settings. */
  @Internal
  public static Learner restore(Settings settings, State state) {
    Learner learner = new Learner(settings);
    learner.accepted = state.getLong("accepted");
    learner.limits =
        state.has("limits") ? LimitWatch.restore(state.getChild("limits")) : learner.limits;
    learner.timeline = Timeline.restore(state.getChild("timeline"));
    learner.resampler = Resampler.restore(state.getChild("resampler"));
    learner.stepper = Stepper.restore(settings, state.getChild("stepper"));
    if (state.has("engine")) {
      learner.engine = Engine.restore(learner.inSteps(settings), state.getChild("engine"));
    }
    return learner;
  }
}
