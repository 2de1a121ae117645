package dev.prone.forecast.explicit;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.explicit.Window.Filling;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.time.TimedRow;
import dev.prone.support.Limits;
import java.util.Arrays;
import java.util.List;

/**
 * A window, lifted once: for the pair that ends at it, the forecast from it and the pair that will
 * start at it.
 *
 * @param psi with the controls held
 * @param psiInRange whether that can be learned from at a weight of 1
 */
public record LiftedWindow(Window window, double[] psi, double[] phi, boolean psiInRange) {
  private LiftedWindow(Window window, double[] psi, double[] phi) {
    this(window, psi, phi, inRange(psi));
  }

  /** Both lifts are NaN while the window lacks a channel. */
  public static LiftedWindow of(Window window, Observables observables) {
    if (!window.isKnown()) {
      return new LiftedWindow(
          window,
          PathArrays.missing(observables.trialNames().size()),
          PathArrays.missing(observables.testNames().size()));
    }
    double[] lags = window.lags();
    double[] psi = observables.psi(observables.slots().state(lags, lags));
    return new LiftedWindow(window, psi, observables.areShared() ? psi : observables.phi(lags));
  }

  /**
   * The origin once a row has come.
   *
   * @throws RejectedException if the row makes a lift overflow
   */
  LiftedWindow after(TimedRow row, Observables observables, Filling filling) {
    LiftedWindow next = of(window.after(row.values(), row.steps(), filling), observables);
    if (next.window.endsComplete() && !observables.areShared()) {
      requireInRange(next.phi, 1, observables.testNames());
    }
    if (next.window.isKnown() && !next.psiInRange && isToBlame(row, observables)) {
      requireInRange(next.psi, 1, observables.trialNames());
    }
    return next;
  }

  /**
   * Whether a tame row in its place would lift well. If not, the fault lies in the older lags, and
   * rejecting every row that follows would keep it there for ever.
   */
  private boolean isToBlame(TimedRow row, Observables observables) {
    if (observables.layout().stateIsReading()) {
      return true;
    }
    double[] tame = Arrays.stream(window.lastSeen()).map(v -> Double.isNaN(v) ? 1 : v).toArray();
    return of(window.after(tame, row.steps(), Filling.PLAIN), observables).psiInRange;
  }

  /** Ψ of the pair from here to {@code end}: with the controls that came, instead of held ones. */
  double[] psiBefore(LiftedWindow end, Observables observables) {
    return observables.layout().controls().isEmpty()
        ? psi
        : observables.psi(stateBefore(end, observables));
  }

  double[] stateBefore(LiftedWindow end, Observables observables) {
    return observables.slots().state(window.lags(), end.window.lags());
  }

  boolean isInRange() {
    return psiInRange && inRange(phi);
  }

  static boolean inRange(double[] lifted) {
    return firstBeyond(lifted, Limits.MAGNITUDE) < 0;
  }

  static boolean inRange(double[] lifted, double weight) {
    return firstBeyond(lifted, limit(weight)) < 0;
  }

  private static double limit(double weight) {
    return Limits.MAGNITUDE / Math.sqrt(Math.max(1, weight));
  }

  /** Rejects a lift that cannot be learned from with this weight. */
  static void requireInRange(double[] lifted, double weight, List<String> names) {
    int at = firstBeyond(lifted, limit(weight));
    if (at < 0) {
      return;
    }
    String problem =
        Double.isNaN(lifted[at])
            ? " is not defined at these values. Send values where it is"
            : " is "
                + lifted[at]
                + (weight > 1 ? " at weight " + weight : "")
                + ", too large to learn from. Rescale the values";
    throw new RejectedException(
        Reason.OVERFLOW,
        "The observable '" + names.get(at) + "'" + problem + ", or change the dictionary.");
  }

  private static int firstBeyond(double[] values, double limit) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= limit)) {
        return i;
      }
    }
    return -1;
  }
}
