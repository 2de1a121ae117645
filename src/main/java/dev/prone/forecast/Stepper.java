package dev.prone.forecast;

import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.time.BetweenSteps;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes an engine from step to step: it refreshes the model when due, and has each forecast scored.
 */
final class Stepper {
  /** A young model is refreshed whenever its pairs have grown by this part. */
  private static final int YOUNG_GROWTH = 4;

  /** Of the input under way. */
  static final class Events {
    final Extent extent;
    final List<Alert> alerts = new ArrayList<>(0);
    @Nullable Model refreshed;

    /** The steps that it completed, of which a reading between two steps of a grid has none. */
    int steps;

    /** The highest of its steps' scores. */
    double unusual;

    Events(Extent extent) {
      this.extent = extent;
    }
  }

  private Monitor monitor;

  /** Steps and pairs so far, by which the monitor tells how long something has lasted. */
  private long clock;

  private long modelNumber;
  private long pairsAtRefresh;
  private boolean settingsChanged;

  /** Null unless the stream is on a grid. */
  private @Nullable BetweenSteps between;

  /** Null unless the stream is too wide for the monitor alone. */
  private @Nullable FieldWatch field;

  /** For a stream that has accepted so many inputs before. */
  Stepper(Settings settings, long accepted) {
    monitor = new Monitor(settings);
    clock = accepted;
  }

  Monitor monitor() {
    return monitor;
  }

  long modelNumber() {
    return modelNumber;
  }

  void adjust(Settings settings) {
    monitor.adjust(settings);
    refreshSoon();
  }

  void refreshSoon() {
    settingsChanged = true;
  }

  /** Where an input stands in its stream. */
  record Place(long sequence, @Nullable Time time, double step, Sampling sampling) {}

  /** Forecasts from the row or pair that the engine has just learned, if that is wanted. */
  @Nullable Outlook step(
      Engine engine, Place place, int steps, Map<String, double[]> plan, Events events) {
    Forecaster forecaster = engine.forecaster();
    boolean idle = events.extent == Extent.NOTHING && !forecaster.learnsFromItself();
    if (refreshIsDue(forecaster, engine.settings())) {
      modelNumber = place.sequence() + 1;
      pairsAtRefresh = forecaster.pairs();
      settingsChanged = false;
      if (idle) {
        forecaster.skipRefresh();
      } else {
        events.refreshed = forecaster.refresh(modelNumber, place.step());
      }
    }
    if (idle) {
      return null;
    }
    events.steps++;
    forecaster.pace(place.step());
    if (events.extent == Extent.NOTHING) {
      engine.predict(plan, true);
      return null;
    }
    // On a grid, a later reading may need this step's whole path.
    boolean nextStepOnly =
        events.extent == Extent.NEXT_STEP && engine.finds() && place.sampling() == Sampling.EVEN;
    forecaster.learn(monitor.dueProbes(steps));
    Prediction prediction = engine.predict(plan, nextStepOnly);
    List<ChannelKind> kinds = prediction.observables() ? List.of() : engine.kinds().list();
    Monitor.Step step =
        new Monitor.Step(
            clock++,
            place.sequence(),
            place.time(),
            place.step(),
            steps,
            kinds,
            place.sampling() == Sampling.HELD,
            nextStepOnly);
    Outlook outlook = new Outlook(prediction, observe(step, prediction, events));
    monitor.await(prediction.probes());
    if (place.sampling() == Sampling.EVEN) {
      between = null;
    } else {
      betweenSteps().add(outlook, steps > 0);
    }
    return outlook;
  }

  private Bands observe(Monitor.Step step, Prediction prediction, Events events) {
    if (!FieldWatch.serves(prediction)) {
      field = null;
      events.alerts.addAll(monitor.observe(step, prediction));
      events.unusual = Math.max(events.unusual, monitor.unusual());
      return monitor.bands();
    }
    int channels = prediction.names().size();
    field = field != null && field.channels() == channels ? field : new FieldWatch(channels);
    events.alerts.addAll(monitor.observe(step, field.sample(prediction)));
    boolean told =
        monitor.openAlerts().stream().anyMatch(open -> open.kind() == Alert.Kind.SURPRISE);
    field.observe(step, prediction, told, monitor.strictness()).ifPresent(events.alerts::add);
    events.unusual = Math.max(events.unusual, Math.max(monitor.unusual(), field.unusual()));
    return field.widen(monitor.bands(), prediction.values());
  }

  List<Alert> openAlerts() {
    List<Alert> open = new ArrayList<>(monitor.openAlerts());
    if (field != null) {
      field.openAlert().ifPresent(open::add);
    }
    return open;
  }

  private boolean refreshIsDue(Forecaster forecaster, Settings settings) {
    long pairs = forecaster.pairs();
    long mature = settings.refreshEvery().orElseGet(forecaster::refreshEvery);
    long young = Math.max(1, pairsAtRefresh / YOUNG_GROWTH);
    return pairs > 0 && (settingsChanged || pairs - pairsAtRefresh >= Math.min(young, mature));
  }

  BetweenSteps betweenSteps() {
    between = between == null ? new BetweenSteps() : between;
    return between;
  }

  /** Adds a jump to all that is remembered of an output's values. */
  void shift(int output, String name, double jump) {
    monitor.shift(output, name, jump);
    if (field != null) {
      field.shift(output, jump);
    }
    if (between != null) {
      between.shift(output, jump);
    }
  }

  long bytes() {
    return monitor.bytes()
        + (field == null ? 0 : field.bytes())
        + (between == null ? 0 : between.bytes());
  }

  State save() {
    State state =
        new State()
            .put("clock", clock)
            .put("modelNumber", modelNumber)
            .put("pairsAtRefresh", pairsAtRefresh)
            .put("settingsChanged", settingsChanged)
            .put("monitor", monitor.save());
    if (field != null) {
      state.put("field", field.save());
    }
    return between == null ? state : state.put("between", between.save());
  }

  static Stepper restore(Settings settings, State state) {
    Stepper restored = new Stepper(settings, state.getLong("clock"));
    restored.modelNumber = state.getLong("modelNumber");
    restored.pairsAtRefresh = state.getLong("pairsAtRefresh");
    restored.settingsChanged = state.getBoolean("settingsChanged");
    restored.monitor = Monitor.restore(settings, state.getChild("monitor"));
    restored.field = state.has("field") ? FieldWatch.restore(state.getChild("field")) : null;
    restored.between =
        state.has("between") ? BetweenSteps.restore(state.getChild("between")) : null;
    return restored;
  }
}
