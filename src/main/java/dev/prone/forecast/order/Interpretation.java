package dev.prone.forecast.order;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.Patterns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** Sorts the components of a fit into cycles, drift and short memory. */
final class Interpretation {
  /** What a cycle may lose in one period: at 2, a seventh of it is left. */
  private static final double MAX_DAMPING_PER_PERIOD = 2;

  /** A cycle must also outlast this many steps, and a drift this many. */
  private static final double CYCLE_STEPS = 8;

  private static final double DRIFT_STEPS = 30;

  /** A channel shows a cycle that has this part of the share which it has in the clearest one. */
  private static final double MIN_RELATIVE_SHARE = 0.05;

  /** These keep records small. */
  private static final int MAX_NAMED_CHANNELS = 8;

  private static final int MAX_NAMES_LENGTH = 256;

  /** How far to look for a peak: so many times the damping, within these parts of the angle. */
  private static final double DAMPINGS_ASIDE = 4;

  private static final double MIN_REFINEMENT = 0.1;
  private static final double MAX_REFINEMENT = 0.3;

  private Interpretation() {}

  static Patterns of(PastFutureFit fit, List<String> names, DoubleFunction<String> label) {
    int steps = fit.channels().get(0).series().length();
    List<Component> components = new ArrayList<>(Component.allOf(fit));
    components.sort(Comparator.comparingDouble(component -> -totalShare(fit, component)));
    List<Cycle> cycles = new ArrayList<>();
    boolean drift = false;
    boolean memory = false;
    for (Component component : components) {
      double period = 2 * Math.PI / component.angle();
      double damping = Math.abs(component.damping());
      if (period <= steps / 2.0
          && damping * period <= MAX_DAMPING_PER_PERIOD
          && damping * CYCLE_STEPS <= 1) {
        List<Integer> clearest = clearest(fit, component);
        ScaledSeries series = fit.channels().get(clearest.get(0)).series();
        double refined = 2 * Math.PI / refinedAngle(component, components, series);
        Map<String, Double> amplitudes = amplitudes(fit, component, clearest, names);
        cycles.add(new Cycle(refined, label.apply(refined), component.damping(), amplitudes));
      } else if (component.damping() * DRIFT_STEPS <= 1) {
        drift = true;
      } else {
        memory = true;
      }
    }
    String summary =
        fit.chance() < 1 ? Wording.summary(cycles, drift, memory) : Wording.TOO_FEW_CHANGES;
    return new Patterns(fit.predictability(), fit.chance(), steps, cycles, summary);
  }

  /** Of a channel's variance. */
  private static double share(PastFutureFit fit, Component component, int c) {
    return component.variances()[c] / fit.channels().get(c).series().variance();
  }

  private static double totalShare(PastFutureFit fit, Component component) {
    return IntStream.range(0, fit.channels().size())
        .mapToDouble(c -> share(fit, component, c))
        .sum();
  }

  /**
   * Patterns that stay below chance pull an eigenvalue aside, and damp it by about as much. So the
   * angle moves to the peak of the spectrum that lies so near, and no nearer to another component.
   */
  private static double refinedAngle(Component cycle, List<Component> all, ScaledSeries series) {
    double angle = cycle.angle();
    double distance = DAMPINGS_ASIDE * Math.abs(cycle.damping()) + 2 * Math.PI / series.length();
    distance = Math.max(distance, MIN_REFINEMENT * angle);
    distance = Math.min(distance, Math.min(MAX_REFINEMENT * angle, Math.PI - angle));
    for (Component other : all) {
      if (other.angle() != angle) {
        distance = Math.min(distance, Math.abs(other.angle() - angle) / 2);
      }
    }
    return new Periodogram(series.values()).peakNear(angle, distance);
  }

  private static List<Integer> clearest(PastFutureFit fit, Component component) {
    return IntStream.range(0, fit.channels().size())
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -share(fit, component, c)))
        .limit(MAX_NAMED_CHANNELS)
        .toList();
  }

  private static Map<String, Double> amplitudes(
      PastFutureFit fit, Component component, List<Integer> clearest, List<String> names) {
    double least = MIN_RELATIVE_SHARE * share(fit, component, clearest.get(0));
    // A value that alternates is always at its peak.
    double peakSquares = component.angle() == Math.PI ? 1 : 2;
    Map<String, Double> amplitudes = new LinkedHashMap<>();
    int length = 0;
    for (int c : clearest) {
      if (share(fit, component, c) > least && length < MAX_NAMES_LENGTH) {
        LagRows rows = fit.channels().get(c);
        String name = names.get(rows.series().channel());
        length += name.length();
        amplitudes.put(
            name, rows.series().unit() * Math.sqrt(peakSquares * component.variances()[c]));
      }
    }
    return amplitudes;
  }
}
