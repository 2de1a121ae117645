package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.forecast.panel.SpikeGate.Verdict;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One channel's way through the panel: it fills in what is missing, feeds the channel's own
 * members, and blends their paths with those of the joint members.
 */
final class ChannelPanel {
  /** The channel's own members, then the places of the joint ones. */
  static final int MEMBERS = SoloMembers.NAMES.size() + JointGroup.MAX_MEMBERS;

  /** After so many missing values in a row the channel sleeps, and its last value stands. */
  private static final int MAX_FILLED = 24;

  private final boolean control;
  private final SpikeGate gate = new SpikeGate();
  private final ReportingInterval interval = new ReportingInterval();
  private Settings settings;
  private @Nullable SoloMembers solo;
  private Blend blend = new Blend(MEMBERS);

  /** The last believable reading, and whether the gate is still holding it back. */
  private double latest = Double.NaN;

  private boolean held;

  /** Scaled: at the channel's latest step, observed or filled in, and as forecast for its next. */
  private double value;

  private double expected;
  private boolean observed;
  private boolean asleep = true;
  private int filled;

  /** The stream's steps since the channel's latest step; negative if that is not known. */
  private long waited = -1;

  /** The same since its latest reading, within one run of the stream. */
  private long silent = -1;

  ChannelPanel(Settings settings, boolean control) {
    this.settings = settings;
    this.control = control;
  }

  void adjust(Settings changed) {
    settings = changed;
    if (solo != null) {
      solo.adjust(changed);
    }
  }

  /** Ends a run. The next begins after this many missing steps, or negative if that is unknown. */
  void interrupt(long gap) {
    asleep = true;
    waited = gap < 0 || waited < 0 ? -1 : waited + gap;
    silent = -1;
    blend.interrupt();
  }

  /** Moves on one step of the stream, with NaN for no reading and 0 for an unknown day. */
  Verdict step(double reading, double stepsPerDay) {
    waited += waited < 0 ? 0 : 1;
    silent += silent < 0 ? 0 : 1;
    Verdict verdict = Double.isNaN(reading) ? Verdict.USUAL : judge(reading);
    observed = !Double.isNaN(reading) && verdict != Verdict.HELD;
    blend.score(observed ? gate.scaled(reading) : Double.NaN, 1);
    if (observed) {
      take(gate.scaled(reading), stepsPerDay / interval.steps());
    } else if (!asleep && interval.isOverdue(waited)) {
      fill(stepsPerDay / interval.steps());
    }
    return verdict;
  }

  private Verdict judge(double reading) {
    Verdict verdict = gate.judge(reading, control);
    if (verdict != Verdict.HELD || gate.isBelievable(reading)) {
      latest = reading;
      held = verdict == Verdict.HELD;
    }
    boolean newInterval = silent > 0 && interval.changesWith(silent);
    if (newInterval || verdict == Verdict.RESTARTED) {
      solo = null;
    }
    if (newInterval || verdict == Verdict.RESTARTED || verdict == Verdict.SHIFTED) {
      blend = new Blend(MEMBERS);
      interrupt(-1);
    }
    silent = 0;
    return verdict;
  }

  private void take(double scaled, double stepsPerDay) {
    value = scaled;
    if (!control) {
      solo = solo == null ? new SoloMembers(settings) : solo;
      if (asleep) {
        long gap =
            waited < 0 ? -1 : Math.max(0, Math.round((double) waited / interval.steps()) - 1);
        solo.resume(value, gap, stepsPerDay);
      } else {
        solo.add(value, true, stepsPerDay);
      }
    }
    asleep = false;
    filled = 0;
    waited = 0;
  }

  private void fill(double stepsPerDay) {
    if (++filled > MAX_FILLED) {
      asleep = true;
      return;
    }
    waited -= interval.steps();
    if (solo != null) {
      value = expected;
      solo.add(value, false, stepsPerDay);
    }
  }

  /** The channel as the joint members see it. */
  JointGroup.Input input() {
    boolean live = !asleep && interval.steps() == 1;
    return new JointGroup.Input(control && held ? gate.scaled(latest) : value, observed, live);
  }

  SpikeGate gate() {
    return gate;
  }

  /**
   * The forecast in the units of the data, by which the members will be judged.
   *
   * @param joint each joint member's changes from the present value; empty for one that is upset
   */
  double[] forecast(double[][] joint, boolean planned) {
    double[] forecast = new double[settings.horizon()];
    if (asleep || solo == null) {
      Arrays.fill(forecast, latest);
      return forecast;
    }
    double[][] paths = paths(solo, joint, forecast.length);
    Regime regime = planned ? Regime.PLANNED : solo.regime();
    // With no record of planned forecasts, the linear member is the best guess.
    boolean guess = planned && !blend.knows(regime) && blend.knows(solo.regime());
    double[] mixed =
        guess ? paths[SoloMembers.NAMES.size() + JointShape.LINEAR] : blend.mix(regime, paths);
    blend.record(regime, value, paths);
    expect(mixed);
    double origin = gate.scaled(latest) == value ? latest : gate.unscaled(value);
    for (int h = 0; h < forecast.length; h++) {
      forecast[h] = origin + gate.unit() * mixed[h];
    }
    if (held) {
      returnFromExcursion(forecast);
    }
    return forecast;
  }

  /** Leads from the held value back to the usual path, as soon as earlier excursions did. */
  private void returnFromExcursion(double[] forecast) {
    double stays = 1;
    for (int h = 0; h < forecast.length; h++) {
      stays *= gate.persistence();
      forecast[h] = stays * latest + (1 - stays) * forecast[h];
    }
  }

  /** Works out only what would fill in the next step, from a step that was itself skipped. */
  void anticipate(double[][] joint) {
    if (!asleep && solo != null) {
      expect(blend.mix(solo.regime(), paths(solo, joint, 1)));
    }
  }

  private void expect(double[] mixed) {
    expected = value + (interval.steps() == 1 ? mixed[0] : 0);
  }

  private double[][] paths(SoloMembers members, double[][] joint, int steps) {
    int own = SoloMembers.NAMES.size();
    double[][] paths = new double[MEMBERS][];
    int every = interval.steps();
    int ownSteps = every == 1 ? steps : (int) ((waited + steps) / every + 1);
    for (int m = 0; m < own; m++) {
      paths[m] = new double[ownSteps];
    }
    members.forecast(paths);
    for (int m = 0; m < MEMBERS; m++) {
      if (m >= own + joint.length) {
        paths[m] = paths[0];
      } else if (m >= own) {
        paths[m] = joint[m - own].length > 0 ? joint[m - own] : paths[SoloMembers.OWN_PAST];
      } else if (every > 1) {
        paths[m] = spread(paths[m], steps);
      }
    }
    if (settings.controls().isEmpty()) {
      int polynomial = own + JointShape.POLYNOMIAL;
      if (members.isRunaway(paths[polynomial])) {
        paths[polynomial] = paths[SoloMembers.OWN_PAST];
      }
      PathBounds.free(gate, value, members.drift()).hold(paths);
    } else {
      PathBounds.around(gate, value, PathBounds.DRIVEN).hold(paths);
    }
    return paths;
  }

  /** A path over the channel's own steps, interpolated to the stream's. */
  private double[] spread(double[] path, int steps) {
    double[] spread = new double[steps];
    for (int h = 0; h < steps; h++) {
      double position = (waited + h + 1.0) / interval.steps();
      int whole = (int) position;
      double before = whole == 0 ? 0 : path[whole - 1];
      spread[h] = before + (position - whole) * (path[whole] - before);
    }
    return spread;
  }

  double[] weights() {
    return blend.weights(settings.horizon());
  }

  /** In the stream's steps. */
  List<Double> periods() {
    return solo == null
        ? List.of()
        : solo.periods().stream().map(period -> period * interval.steps()).toList();
  }

  long bytes() {
    return 220 + blend.bytes() + (solo == null ? 0 : solo.bytes());
  }

  State save() {
    State state =
        new State()
            .put("gate", gate.save())
            .put("stride", interval.save())
            .put("blend", blend.save())
            .put("latest", latest)
            .put("held", held)
            .put("value", value)
            .put("expected", expected)
            .put("observed", observed)
            .put("asleep", asleep)
            .put("filled", filled)
            .put("waited", waited)
            .put("silent", silent);
    return solo == null ? state : state.put("solo", solo.save());
  }

  void restore(State state) {
    gate.restore(state.getChild("gate"));
    interval.restore(state.getChild("stride"));
    blend = Blend.restore(state.getChild("blend"));
    latest = state.getDouble("latest");
    held = state.getBoolean("held");
    value = state.getDouble("value");
    expected = state.getDouble("expected");
    observed = state.getBoolean("observed");
    asleep = state.getBoolean("asleep");
    filled = state.getInt("filled");
    waited = state.getLong("waited");
    silent = state.getLong("silent");
    if (state.has("solo")) {
      solo = new SoloMembers(settings);
      solo.restore(state.getChild("solo"));
    }
  }
}
