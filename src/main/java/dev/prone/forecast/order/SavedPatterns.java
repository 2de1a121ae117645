package dev.prone.forecast.order;

import dev.prone.forecast.Cycle;
import dev.prone.forecast.Patterns;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Patterns to and from stored state. */
final class SavedPatterns {
  private SavedPatterns() {}

  static State save(Patterns patterns) {
    return new State()
        .put("predictability", unboxed(patterns.predictability()))
        .put("chance", patterns.chance())
        .put("steps", patterns.steps())
        .putChildren("cycles", patterns.cycles().stream().map(SavedPatterns::saveCycle).toList())
        .put("summary", patterns.summary());
  }

  private static State saveCycle(Cycle cycle) {
    return new State()
        .put("period", cycle.period())
        .put("label", cycle.label())
        .put("damping", cycle.damping())
        .putStrings("channels", List.copyOf(cycle.amplitudes().keySet()))
        .put("amplitudes", unboxed(cycle.amplitudes().values()));
  }

  private static double[] unboxed(Collection<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }

  static Patterns restore(State state) {
    return new Patterns(
        Arrays.stream(state.getDoubles("predictability")).boxed().toList(),
        state.getDouble("chance"),
        state.getInt("steps"),
        state.getChildren("cycles").stream().map(SavedPatterns::restoreCycle).toList(),
        state.getString("summary"));
  }

  private static Cycle restoreCycle(State state) {
    List<String> channels = state.getStrings("channels");
    Map<String, Double> amplitudes = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      amplitudes.put(channels.get(c), state.getDoubles("amplitudes")[c]);
    }
    return new Cycle(
        state.getDouble("period"),
        state.getString("label"),
        state.getDouble("damping"),
        amplitudes);
  }
}
