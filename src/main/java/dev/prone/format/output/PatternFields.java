package dev.prone.format.output;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.Model;
import dev.prone.forecast.Patterns;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stream's order and cycles, as diagnostics and model records carry them. */
record PatternFields(
    String summary,
    int order,
    List<Double> predictability,
    double chance,
    int orderSteps,
    List<CycleFields> cycles) {
  record CycleFields(double period, String label, double damping, Map<String, Double> channels) {}

  /** Null if the model has none. */
  static @Nullable PatternFields of(Model model) {
    return model.patterns().map(PatternFields::of).orElse(null);
  }

  private static PatternFields of(Patterns found) {
    List<CycleFields> cycles =
        found.cycles().stream()
            .map(
                each ->
                    new CycleFields(each.period(), each.label(), each.damping(), each.amplitudes()))
            .toList();
    return new PatternFields(
        found.summary(),
        found.order(),
        found.predictability(),
        found.chance(),
        found.steps(),
        cycles);
  }

  Patterns toPatterns() {
    List<Cycle> found =
        cycles.stream()
            .map(each -> new Cycle(each.period, each.label, each.damping, each.channels))
            .toList();
    return new Patterns(predictability, chance, orderSteps, found, summary);
  }
}
