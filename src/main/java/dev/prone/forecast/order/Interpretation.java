package dev.prone.forecast.order;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.Patterns;
import dev.prone.forecast.time.TimedRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sorts what was found into cycles, drift and short memory, in the stream's names and clock. */
record Interpretation(List<String> names, TimedRow row) {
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

  Patterns of(Stretch stretch, Optional<PastFutureFit> fit, List<Component> lines) {
    List<Component> oscillating = new ArrayList<>();
    boolean drift = false;
    boolean memory = false;
    for (Component pole : fit.map(Component::polesOf).orElse(List.of())) {
      if (isCycle(pole)) {
        oscillating.add(pole);
      } else if (pole.damping() * DRIFT_STEPS <= 1) {
        drift = true;
      } else {
        memory = true;
      }
    }
    List<Component> joined = Cycles.join(lines, oscillating);
    List<Cycle> cycles = joined.stream().map(this::cycle).toList();
    double chance = fit.map(PastFutureFit::chance).orElse(1.0);
    String summary = Wording.summary(cycles, drift, memory);
    if (cycles.isEmpty() && fit.isEmpty()) {
      summary = stretch.channels().isEmpty() ? Wording.NO_CHANGE : Wording.TOO_MANY_GAPS;
    } else if (cycles.isEmpty() && chance >= 1) {
      summary = Wording.TOO_FEW_CHANGES;
    }
    List<Double> predictability = fit.map(PastFutureFit::predictability).orElse(List.of());
    int steps = fit.map(PastFutureFit::stretch).orElse(stretch).steps();
    for (Component cycle : joined) {
      steps = Math.max(steps, cycle.stretch().steps());
    }
    return new Patterns(predictability, chance, steps, cycles, summary);
  }

  private static boolean isCycle(Component pole) {
    double damping = Math.abs(pole.damping());
    return pole.period() <= pole.stretch().steps() / 2.0
        && damping * pole.period() <= MAX_DAMPING_PER_PERIOD
        && damping * CYCLE_STEPS <= 1;
  }

  private Cycle cycle(Component component) {
    Map<String, Double> amplitudes = new LinkedHashMap<>();
    int length = 0;
    for (Component.Part part : component.parts()) {
      if (part.share() > MIN_RELATIVE_SHARE * component.share()
          && amplitudes.size() < MAX_NAMED_CHANNELS
          && length < MAX_NAMES_LENGTH) {
        String name = names.get(part.series().channel());
        length += name.length();
        amplitudes.put(name, part.amplitude(component.angle()));
      }
    }
    double period = component.period();
    return new Cycle(period, Wording.period(period, row), component.damping(), amplitudes);
  }
}
