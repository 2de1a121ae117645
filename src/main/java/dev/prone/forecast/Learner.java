package dev.prone.forecast;

import dev.prone.forecast.input.ChannelAlerts;
import dev.prone.forecast.input.Checks;
import dev.prone.forecast.input.Timeline;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.util.ArrayList;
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
  /** A young model is refreshed whenever its pairs have grown by this part. */
  private static final int YOUNG_GROWTH = 4;

  private Settings settings;
  private Timeline timeline = new Timeline();
  private Monitor monitor;
  private @Nullable Engine engine;
  private long accepted;
  private long modelNumber;
  private long pairsAtRefresh;
  private boolean settingsChanged;

  public Learner(Settings settings) {
    this.settings = settings;
    this.monitor = new Monitor(settings);
  }

  /**
   * Learns from a snapshot and forecasts from it.
   *
   * @throws RejectedException if it cannot be used; the model is then untouched
   */
  public Outcome accept(Snapshot snapshot) {
    Checks.usable(snapshot);
    Engine running = engine != null ? engine : Engine.start(settings, snapshot);
    List<Alert> alerts = new ArrayList<>(0);
    if (snapshot instanceof Reading reading) {
      Timeline.Placement placement = timeline.place(reading);
      Optional<String> ignored = running.learn(reading, placement);
      timeline.advance(placement);
      ignored.ifPresent(channel -> alerts.add(ChannelAlerts.late(accepted, reading, channel)));
      if (engine == null) {
        ChannelAlerts.misspelt(accepted, reading, settings.channels()).ifPresent(alerts::add);
      }
      return conclude(running, reading.time(), placement.steps(), reading.plan(), alerts);
    }
    Pair pair = (Pair) snapshot;
    running.learn(pair);
    return conclude(running, null, timeline.advance(pair), Map.of(), alerts);
  }

  private Outcome conclude(
      Engine running,
      @Nullable Time time,
      int steps,
      Map<String, double[]> plan,
      List<Alert> alerts) {
    engine = running;
    long sequence = accepted++;
    Forecaster forecaster = running.forecaster();
    Model refreshed = refreshIsDue(forecaster) ? refresh(forecaster) : null;
    Prediction prediction = forecaster.predict(plan);
    alerts.addAll(monitor.observe(sequence, time, steps, prediction));
    return new Outcome(
        steps,
        sequence % settings.forecastEvery() == 0 ? forecast(sequence, time, prediction) : null,
        refreshed == null ? null : diagnostics(forecaster, refreshed),
        alerts);
  }

  private boolean refreshIsDue(Forecaster forecaster) {
    long pairs = forecaster.pairs();
    long mature = settings.refreshEvery().orElseGet(forecaster::refreshEvery);
    long young = Math.max(1, pairsAtRefresh / YOUNG_GROWTH);
    return pairs > 0 && (settingsChanged || pairs - pairsAtRefresh >= Math.min(young, mature));
  }

  private Model refresh(Forecaster forecaster) {
    modelNumber = accepted;
    pairsAtRefresh = forecaster.pairs();
    settingsChanged = false;
    return forecaster.refresh(modelNumber, timeline.step());
  }

  private Forecast forecast(long sequence, @Nullable Time time, Prediction prediction) {
    Monitor.Bands bands = monitor.bands();
    return new Forecast(
        sequence,
        time,
        timeline.step(),
        modelNumber,
        prediction.status(),
        prediction.names(),
        prediction.observables(),
        prediction.observed(),
        prediction.values(),
        bands == null ? null : bands.lower(),
        bands == null ? null : bands.upper());
  }

  private Diagnostics diagnostics(Forecaster forecaster, Model model) {
    return new Diagnostics(model, monitor.accuracy(), forecaster.weights(), forecaster.periods());
  }

  /**
   * Solves for everything learned so far, between refreshes. Later forecasts are the same whether
   * or not this was called. Empty until there is a pair.
   */
  public Optional<Diagnostics> diagnose() {
    if (engine == null || engine.forecaster().pairs() == 0) {
      return Optional.empty();
    }
    Forecaster forecaster = engine.forecaster();
    return Optional.of(diagnostics(forecaster, forecaster.preview(accepted, timeline.step())));
  }

  /** The model of everything learned so far, as {@link #diagnose} gives it. */
  public Optional<Model> model() {
    return diagnose().map(Diagnostics::model);
  }

  public Accuracy accuracy() {
    return monitor.accuracy();
  }

  /** What each forecast channel is now taken for; empty where kinds do not apply. */
  public List<ChannelKind> kinds() {
    return List.of();
  }

  /** The alerts whose episodes have not ended. */
  public List<Alert> openAlerts() {
    return monitor.openAlerts();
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
    return engine == null || settings.sameObservables(changed);
  }

  /** Goes on under other settings; afresh, but for the sequence, unless {@link #canKeep}. */
  public void reconfigure(Settings changed) {
    if (changed.equals(settings)) {
      return;
    }
    if (engine != null && canKeep(changed)) {
      engine.adjust(changed);
      monitor.adjust(changed);
      settingsChanged = true;
    } else {
      engine = null;
      monitor = new Monitor(changed);
      timeline.interrupt();
      modelNumber = 0;
      pairsAtRefresh = 0;
    }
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
    return Timeline.BYTES + monitor.bytes() + (engine == null ? 0 : engine.bytes());
  }

  /** Everything but the settings. */
  @Internal
  public State save() {
    State state =
        new State()
            .put("accepted", accepted)
            .put("modelNumber", modelNumber)
            .put("pairsAtRefresh", pairsAtRefresh)
            .put("settingsChanged", settingsChanged)
            .put("timeline", timeline.save())
            .put("monitor", monitor.save());
    return engine == null ? state : state.put("engine", engine.save());
  }

  /** The learner that was saved under these settings. */
  @Internal
  public static Learner restore(Settings settings, State state) {
    Learner learner = new Learner(settings);
    learner.accepted = state.getLong("accepted");
    learner.modelNumber = state.getLong("modelNumber");
    learner.pairsAtRefresh = state.getLong("pairsAtRefresh");
    learner.settingsChanged = state.getBoolean("settingsChanged");
    learner.timeline = Timeline.restore(state.getChild("timeline"));
    learner.monitor = Monitor.restore(settings, state.getChild("monitor"));
    if (state.has("engine")) {
      learner.engine = Engine.restore(settings, state.getChild("engine"));
    }
    return learner;
  }
}
