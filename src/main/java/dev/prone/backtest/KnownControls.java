package dev.prone.backtest;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes a reading's plan from the rows that follow it. */
final class KnownControls {
  /** As for the learner: an interval of up to this many steps is one step with jitter. */
  private static final double JITTER = 1.6;

  private KnownControls() {}

  /**
   * The reading with a plan for each control. A control holds its value where it is missing or a
   * step is skipped, and the plan ends with the trajectory.
   *
   * @param step the sampling step, or NaN
   */
  static Reading plan(
      Reading now, Iterable<Snapshot> following, List<String> controls, int horizon, double step) {
    List<Reading> byStep = byStep(now, following, horizon, step);
    Map<String, double[]> plan = new HashMap<>(now.plan());
    for (String control : controls) {
      double[] values = new double[byStep.size()];
      double held = value(now, control);
      for (int h = 0; h < values.length; h++) {
        double value = value(byStep.get(h), control);
        held = Double.isFinite(value) ? value : held;
        values[h] = held;
      }
      if (values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite)) {
        plan.put(control, values);
      }
    }
    return now.withPlan(plan);
  }

  private static List<Reading> byStep(
      Reading now, Iterable<Snapshot> following, int horizon, double step) {
    List<Reading> byStep = new ArrayList<>();
    Reading last = now;
    for (Snapshot snapshot : following) {
      if (!(snapshot instanceof Reading next)
          || !Objects.equals(next.trajectory(), now.trajectory())) {
        break;
      }
      long steps = stepsBetween(last, next, step);
      for (long s = 1; s <= steps && byStep.size() < horizon; s++) {
        byStep.add(s == steps ? next : last);
      }
      last = steps > 0 ? next : last;
    }
    return byStep;
  }

  /** 0 for a duplicate or late reading. */
  private static long stepsBetween(Reading earlier, Reading later, double step) {
    Time from = earlier.time();
    Time to = later.time();
    double interval = from == null || to == null ? step : to.value() - from.value();
    if (interval <= 0) {
      return 0;
    }
    return interval / step >= JITTER ? Math.round(interval / step) : 1;
  }

  private static double value(Reading reading, String channel) {
    int index = reading.channels().indexOf(channel);
    return index < 0 ? Double.NaN : reading.values()[index];
  }
}
