package dev.prone.forecast.order;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Cycle;
import dev.prone.forecast.Patterns;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's {@link Patterns}, in the steps since it last changed. It reads those from the
 * forecaster's histories, and keeps only what it found.
 */
public final class OrderTracker {
  /** The steps before the first fit, and between looks until there are more than recent ones. */
  private static final int FIRST_STEPS = 64;

  private static final int LOOK_EVERY = 192;

  /** The steps in which a change is sought, and the reach of their fit. */
  private static final int RECENT_STEPS = 256;

  private static final int RECENT_REACH = 21;

  /** Steps or periods that differ by this factor are not the same. */
  private static final double DIFFERENT = 1.25;

  /** It takes so many periods to tell that a cycle has ended, and then this part of it is left. */
  private static final double PERIODS_TO_END = 2.5;

  private static final double REMAINDER = 0.25;

  private double step = Double.NaN;
  private int angles;

  /** The steps since the stream last changed, and the ages at which a look and a fit are due. */
  private long age;

  private long lookDue = FIRST_STEPS;
  private long fitDue;

  /** The forecaster's, at the last fit. */
  private List<Double> periods = List.of();

  private @Nullable Patterns patterns;

  /**
   * Follows a forecaster that has just learned this row, and has outputs of these names and kinds.
   */
  public void follow(
      TimedRow row, Forecaster forecaster, List<String> names, List<ChannelKind> kinds) {
    int unwrapped = 0;
    for (ChannelKind kind : kinds) {
      unwrapped += kind.type() == ChannelKind.Type.ANGLE ? 1 : 0;
    }
    // Until a channel is known for an angle, its history jumps at each pass through north.
    if (differ(row.step(), step) || unwrapped > angles) {
      keepOnly(0);
      lookDue = FIRST_STEPS;
      patterns = differ(row.step(), step) ? null : patterns;
    }
    step = row.step();
    angles = unwrapped;
    age += Math.max(1, row.steps());
    if (age >= lookDue) {
      try {
        look(forecaster.histories(), forecaster.periods(), new Interpretation(names, row));
      } catch (ArithmeticException notConverged) {
        // That must not stop the forecasts. The findings so far stand until the next look.
      }
      lookDue = age + (age < RECENT_STEPS ? FIRST_STEPS : LOOK_EVERY);
    }
  }

  /** Empty until there have been steps enough. */
  public Optional<Patterns> patterns() {
    return Optional.ofNullable(patterns);
  }

  private void look(List<ChannelHistory> histories, List<Double> shown, Interpretation reading) {
    if (histories.isEmpty()) {
      patterns = null;
      return;
    }
    for (Cycle cycle : cycles()) {
      double steps = Math.max(RECENT_STEPS, PERIODS_TO_END * cycle.period());
      if (age > steps && hasEnded(cycle, steps, histories, reading.names())) {
        // The first of those steps weigh little in the test, and may still hold the cycle.
        keepOnly((long) (0.75 * steps));
      }
    }
    if (patterns == null || age >= fitDue || shown.stream().anyMatch(this::isNew)) {
      Stretch stretch = Stretch.latest(histories, (double) Math.min(age, History.EXACT));
      report(stretch, bestFit(stretch, histories, shown), histories, shown, reading);
    }
    if (patterns != null && age > RECENT_STEPS) {
      Stretch recent = Stretch.latest(histories, RECENT_STEPS);
      Optional<PastFutureFit> fit = PastFutureFit.of(recent, RECENT_REACH);
      if (fit.isPresent() && fit.get().order() > patterns.order()) {
        keepOnly(RECENT_STEPS);
        report(recent, fit, histories, shown, reading);
      }
    }
  }

  /** A period that the exact steps cannot hold twice is fitted in the older means. */
  private Optional<PastFutureFit> bestFit(
      Stretch stretch, List<ChannelHistory> histories, List<Double> shown) {
    double slowest = shown.stream().max(Double::compare).orElse(0.0);
    return PastFutureFit.best(
        2 * slowest > History.EXACT && age > History.EXACT
            ? List.of(stretch, Stretch.latest(histories, Math.min((double) age, 8 * slowest)))
            : List.of(stretch));
  }

  private void report(
      Stretch stretch,
      Optional<PastFutureFit> fit,
      List<ChannelHistory> histories,
      List<Double> shown,
      Interpretation reading) {
    int before = patterns == null ? 0 : patterns.order();
    patterns = reading.of(stretch, fit, Cycles.lines(shown, cycles(), stretch, histories, age));
    periods = shown;
    // A pattern that has only just begun is measured roughly, so the next look fits again.
    fitDue = patterns.order() > before ? age : age + Math.min(age / 3, History.EXACT);
  }

  private List<Cycle> cycles() {
    return patterns == null ? List.of() : patterns.cycles();
  }

  private void keepOnly(long steps) {
    age = steps;
    fitDue = 0;
  }

  /** A cycle that is faint but still the most of what moves, as on a dull day, goes on. */
  private static boolean hasEnded(
      Cycle cycle, double steps, List<ChannelHistory> histories, List<String> names) {
    // One that loses its phase within these steps comes and goes anyway.
    if (Math.abs(cycle.damping()) * steps * REMAINDER > 1 || cycle.amplitudes().isEmpty()) {
      return false;
    }
    double angle = 2 * Math.PI / cycle.period();
    for (Map.Entry<String, Double> shown : cycle.amplitudes().entrySet()) {
      ChannelHistory history = histories.get(names.indexOf(shown.getKey()));
      double faint = REMAINDER * shown.getValue();
      boolean goesOn =
          Component.line(Stretch.latest(List.of(history), steps), angle).parts().stream()
              .anyMatch(part -> part.amplitude(angle) > faint || part.share() > REMAINDER);
      if (goesOn || !Stretch.isCovered(history, steps)) {
        return false;
      }
    }
    return true;
  }

  private boolean isNew(double period) {
    return periods.stream().allMatch(known -> differ(period, known));
  }

  private static boolean differ(double one, double other) {
    return one > DIFFERENT * other || other > DIFFERENT * one;
  }

  public State save() {
    return StateBinder.save(this);
  }

  public static OrderTracker restore(State state) {
    return StateBinder.restore(OrderTracker.class, state);
  }
}
