package dev.prone.forecast.explicit;

import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.explicit.Window.Filling;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Reach;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The paper's regression, with the dictionaries that the settings name. */
public final class ExplicitForecaster implements Forecaster {
  /** The horizon of a field is cut so that a path holds no more values than this. */
  private static final int MAX_PATH_VALUES = 2_000_000;

  private final transient Layout layout;
  private transient Settings settings;
  private transient TrainingData training;
  private transient LiftedWindow origin;
  private final GapPolicy gapPolicy = new GapPolicy();
  private Ranges ranges;

  /** Of the latest row. */
  private double time = Double.NaN;

  // The parts of the map. There is no K until a refresh gives one that its pairs determine.
  private double @Nullable [][] k;
  private Reach bounds = Reach.UNKNOWN;
  private double integratedOver = Double.NaN;

  private ExplicitForecaster(Settings settings, TrainingData training, @Nullable State saved) {
    this.layout = training.observables().layout();
    this.settings = settings;
    this.training = training;
    boolean ofComponents = training instanceof PodRegression;
    ranges = Ranges.empty((ofComponents ? layout.outputs() : layout.channels()).size());
    Window window = Window.empty(layout);
    if (saved != null) {
      StateBinder.load(this, saved);
      window = StateBinder.restore(Window.class, saved.getChild("window"));
    }
    origin = LiftedWindow.of(window, training.observables());
  }

  /** A new one, or the one that was saved under these settings. */
  public static Forecaster of(Settings settings, List<String> channels, @Nullable State saved) {
    Layout layout = layout(settings, channels);
    TrainingData training;
    if (saved == null) {
      MemoryCheck.requireRoom(layout, settings);
      training =
          WarmUp.length(settings) > 0
              ? new WarmUp(layout, settings)
              : new Regression(layout, settings, List.of(), List.of());
    } else if (saved.getChild("training").has("moments")) {
      training = new Regression(layout, settings, saved.getChild("training"));
    } else {
      training = StateBinder.load(new WarmUp(layout, settings), saved.getChild("training"));
    }
    return new ExplicitForecaster(settings, training, saved);
  }

  /** For settings that call for principal components; see {@link PodRegression} for the flag. */
  static Forecaster ofComponents(
      Settings settings, List<String> channels, boolean aboutMean, @Nullable State saved) {
    State moments = saved == null ? null : saved.getChild("training");
    return new ExplicitForecaster(
        settings,
        new PodRegression(layout(settings, channels), settings, aboutMean, moments),
        saved);
  }

  private @Nullable LearnedMap map() {
    return k == null ? null : new LearnedMap(training.observables(), k, bounds, integratedOver);
  }

  private static Layout layout(Settings settings, List<String> channels) {
    return new Layout(channels, settings.controls(), settings.delays().orElse(0));
  }

  @Override
  public void learn(TimedRow row) {
    Observables observables = training.observables();
    LiftedWindow start = origin;
    LiftedWindow end = start.after(row, observables, filling());
    // A rate of change can be taken over several steps as well as over one.
    boolean follows =
        (row.steps() == 1 || (row.steps() > 1 && settings.derivative()))
            && end.window().endsComplete();
    if (follows && gapPolicy.admits(start.window()) && start.isInRange()) {
      double[] psi = start.psiBefore(end, observables);
      if (!layout.controls().isEmpty()) {
        LiftedWindow.requireInRange(psi, 1, observables.trialNames());
      }
      if (LiftedWindow.inRange(end.phi())) {
        add(start, psi, end, 1, Double.isNaN(row.time()) ? 1 : row.time() - time);
      }
    }
    if (follows) {
      gapPolicy.count(start.window());
    }
    time = row.time();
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
    Observables observables = training.observables();
    LiftedWindow start = LiftedWindow.of(origin.window().restart(x), observables);
    LiftedWindow end = LiftedWindow.of(start.window().after(y, 1, Filling.PLAIN), observables);
    double[] psi = start.psiBefore(end, observables);
    LiftedWindow.requireInRange(psi, weight, observables.trialNames());
    LiftedWindow.requireInRange(start.phi(), weight, observables.testNames());
    LiftedWindow.requireInRange(end.phi(), weight, observables.testNames());
    add(start, psi, end, weight, settings.step().orElse(1));
    gapPolicy.count(start.window());
    moveTo(end);
  }

  private void add(
      LiftedWindow start, double[] psi, LiftedWindow end, double weight, double interval) {
    training.add(start, psi, end, weight, settings.derivative() ? interval : Double.NaN);
    StateIndex slots = training.observables().slots();
    ranges.add(
        slots.outputsThenControls(start.window().lags()),
        slots.outputsThenControls(end.window().lags()));
  }

  private void moveTo(LiftedWindow end) {
    origin = end;
    if (training instanceof WarmUp warmUp && warmUp.isOver()) {
      training = warmUp.regression(settings);
      origin = LiftedWindow.of(end.window(), training.observables());
    }
  }

  private Filling filling() {
    int unknowns = training.observables().trialNames().size();
    return new Filling(map(), k != null && gapPolicy.trusts(unknowns));
  }

  @Override
  public Reach reach() {
    return ranges.reach(layout.channels().size() - layout.controls().size());
  }

  @Override
  public long pairs() {
    return training.pairs();
  }

  /**
   * A solve costs as much as some 20 N pairs do, eigenmodes as much again, and a record grows with
   * Φ.
   */
  @Override
  public int refreshEvery() {
    Observables observables = training.observables();
    int solves = observables.areSame() ? 2 : 1;
    return 200
        + 20 * solves * observables.trialNames().size()
        + Math.min(observables.testNames().size(), 2000);
  }

  @Override
  public Model refresh(long number, double step) {
    // A field's K takes gigabytes: let it go before the next is made.
    k = null;
    Model model = training.refresh(settings, number, step, reach());
    if (training instanceof PodRegression) {
      origin = LiftedWindow.of(origin.window(), training.observables());
    }
    if (!(training instanceof WarmUp) && model.isDetermined()) {
      k = model.solution().k();
      bounds = model.reach();
      pace(step);
    }
    return model;
  }

  @Override
  public Model preview(long number, double step) {
    return training.preview(settings, number, step, reach());
  }

  /** The map fills holes among the delays, and a refresh turns principal components. */
  @Override
  public boolean learnsFromItself() {
    return layout.delays() > 0 || training instanceof PodRegression;
  }

  @Override
  public void skipRefresh() {
    if (training instanceof Regression regression) {
      regression.settle();
    }
  }

  @Override
  public void pace(double step) {
    integratedOver = settings.derivative() ? step : Double.NaN;
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    Observables observables = training.observables();
    int fitting = Math.max(1, MAX_PATH_VALUES / observables.outputs().size());
    int horizon = Math.min(settings.horizon(), fitting);
    LearnedMap map = map();
    return map == null
        ? LearnedMap.lastValue(observables, origin, horizon, Status.WARMING)
        : map.predict(origin, plan, horizon);
  }

  @Override
  public void adjust(Settings changed) {
    if (!(training instanceof PodRegression)) {
      MemoryCheck.requireRoom(layout, changed);
    }
    training.adjust(changed);
    settings = changed;
  }

  @Override
  public State save() {
    return StateBinder.save(this)
        .put("training", StateBinder.save(training))
        .put("window", StateBinder.save(origin.window()));
  }
}
