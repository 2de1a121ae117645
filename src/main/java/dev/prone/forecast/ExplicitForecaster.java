package dev.prone.forecast;

import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Window.Filling;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paper's regression, with the dictionaries that the settings name. */
final class ExplicitForecaster implements Forecaster {
  /** The horizon of a field is cut so that a path holds no more values than this. */
  private static final int MOST_PATH_VALUES = 2_000_000;

  private final Layout layout;
  private final Bridging bridging;
  private final Ranges ranges;
  private Settings settings;
  private Evidence evidence;
  private Origin origin;

  /** Null until a refresh gives a model that its pairs determine. */
  private @Nullable LearnedMap map;

  private ExplicitForecaster(
      Settings settings, Evidence evidence, Window window, Bridging bridging, Ranges ranges) {
    this.layout = evidence.observables().layout();
    this.settings = settings;
    this.evidence = evidence;
    this.origin = Origin.of(window, evidence.observables());
    this.bridging = bridging;
    this.ranges = ranges;
  }

  static Forecaster create(Settings settings, List<String> channels) {
    Layout layout = layout(settings, channels);
    Footprint.requireRoom(layout, settings);
    Evidence evidence =
        WarmUp.length(settings) > 0
            ? new WarmUp(layout, settings)
            : new Regression(new Observables(layout, settings.trial(), settings.test()), settings);
    Ranges ranges = new Ranges(evidence.observables().outputs().size());
    return new ExplicitForecaster(settings, evidence, Window.empty(layout), new Bridging(), ranges);
  }

  private static Layout layout(Settings settings, List<String> channels) {
    return new Layout(channels, settings.controls(), settings.delays().orElse(0));
  }

  @Override
  public void learn(Row row) {
    Observables observables = evidence.observables();
    Origin start = origin;
    Origin end = start.after(row, observables, filling());
    boolean follows = row.steps() == 1 && end.window().endsComplete();
    if (follows && bridging.admits(start.window()) && start.isInRange()) {
      double[] psi = start.psiBefore(end, observables);
      Origin.requireInRange(psi, 1, observables.trialNames());
      if (Origin.inRange(end.phi())) {
        add(start, psi, end, 1);
      }
    }
    if (follows) {
      bridging.count(start.window());
    }
    moveTo(end);
  }

  /**
   * A pair is two readings in a row, so the controls of {@code y} are those that drove the step.
   */
  @Override
  public void learn(double[] x, double[] y, double weight) {
    if (layout.delays() > 0) {
      throw new RejectedException(
          Reason.SETTINGS,
          "A pair has no earlier readings for 'delays: "
              + layout.delays()
              + "'. Send readings, or leave out 'delays' and put the lags into x and y.");
    }
    Observables observables = evidence.observables();
    Origin start = Origin.of(origin.window().restart(x), observables);
    Origin end = Origin.of(start.window().after(y, 1, Filling.PLAIN), observables);
    double[] psi = start.psiBefore(end, observables);
    Origin.requireInRange(psi, weight, observables.trialNames());
    Origin.requireInRange(start.phi(), weight, observables.testNames());
    Origin.requireInRange(end.phi(), weight, observables.testNames());
    add(start, psi, end, weight);
    bridging.count(start.window());
    moveTo(end);
  }

  private void add(Origin start, double[] psi, Origin end, double weight) {
    evidence.add(start, psi, end, weight);
    Slots slots = evidence.observables().slots();
    ranges.add(slots.outputs(start.window().lags()), slots.outputs(end.window().lags()));
  }

  private void moveTo(Origin end) {
    origin = end;
    if (evidence instanceof WarmUp warmUp && warmUp.isOver()) {
      evidence = warmUp.regression(settings);
      origin = Origin.of(end.window(), evidence.observables());
    }
  }

  private Filling filling() {
    int unknowns = evidence.observables().trialNames().size();
    return new Filling(map, map != null && bridging.trusts(unknowns));
  }

  @Override
  public boolean widen(List<String> channels) {
    return false;
  }

  @Override
  public long pairs() {
    return evidence.pairs();
  }

  /**
   * A solve costs as much as some 20 N pairs do, eigenmodes as much again, and a record grows with
   * Φ.
   */
  @Override
  public int refreshEvery() {
    Observables observables = evidence.observables();
    int solves = observables.areSame() ? 2 : 1;
    return 200
        + 20 * solves * observables.trialNames().size()
        + Math.min(observables.testNames().size(), 2000);
  }

  @Override
  public Model refresh(long number, double step) {
    // A field's K takes gigabytes: let it go before the next is made.
    map = null;
    Model model = evidence.refresh(settings, number, step, ranges.reach());
    if (evidence instanceof Regression && model.isDetermined()) {
      map = model.map();
    }
    return model;
  }

  @Override
  public Model preview(long number, double step) {
    return evidence.preview(settings, number, step, ranges.reach());
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    Observables observables = evidence.observables();
    int fitting = Math.max(1, MOST_PATH_VALUES / observables.outputs().size());
    int horizon = Math.min(settings.horizon(), fitting);
    return map == null
        ? LearnedMap.lastValue(observables, origin, horizon, Status.WARMING)
        : map.predict(origin, plan, horizon);
  }

  @Override
  public void adjust(Settings changed) {
    Footprint.requireRoom(layout, changed);
    evidence.adjust(changed);
    settings = changed;
  }

  @Override
  public long bytes() {
    long trial = evidence.observables().trialNames().size();
    long test = evidence.observables().testNames().size();
    long values = (map == null ? 0 : trial * test) + 8 * test + 2 * layout.width();
    return 1000 + 100 * trial + Double.BYTES * values + evidence.bytes();
  }

  @Override
  public State save() {
    State state =
        new State()
            .put(evidence instanceof WarmUp ? "warmUp" : "regression", evidence.save(settings))
            .put("window", origin.window().save())
            .put("bridging", bridging.save())
            .put("ranges", ranges.save());
    return map == null ? state : state.put("map", map.save());
  }

  static Forecaster restore(Settings settings, List<String> channels, State state) {
    Layout layout = layout(settings, channels);
    Evidence evidence =
        state.has("warmUp")
            ? WarmUp.restore(layout, settings, state.getChild("warmUp"))
            : Regression.restore(layout, settings, state.getChild("regression"));
    ExplicitForecaster forecaster =
        new ExplicitForecaster(
            settings,
            evidence,
            Window.restore(layout, state.getChild("window")),
            Bridging.restore(state.getChild("bridging")),
            Ranges.restore(state.getChild("ranges")));
    if (state.has("map")) {
      forecaster.map = LearnedMap.restore(evidence.observables(), state.getChild("map"));
    }
    return forecaster;
  }
}
