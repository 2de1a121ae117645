package dev.prone.format.state;

import dev.prone.format.output.Json;
import dev.prone.support.State;
import java.nio.charset.StandardCharsets;

/** The migration from format version 2. Its names and numbers owe nothing to today's code. */
final class ToVersion3 {
  private ToVersion3() {}

  static void apply(StoredState kind, State state) {
    if (kind == StoredState.LEARNER && state.getChild("learner").has("engine")) {
      ForecasterToVersion3.apply(state.getChild("learner"));
      ExplicitToVersion3.apply(state.getChild("learner").getChild("engine"));
      KindsToVersion3.apply(
          state.getChild("learner").getChild("engine"),
          Json.tree(state.getString("settings").getBytes(StandardCharsets.UTF_8)));
    }
    OrderToVersion3.apply(kind, state);
    if (kind == StoredState.LEARNER) {
      DetectorsToVersion3.apply(state.getChild("learner").getChild("stepper").getChild("monitor"));
      TimeToVersion3.apply(state.getChild("learner"));
      if (state.getChild("learner").has("limits")) {
        state
            .getChild("learner")
            .getChild("limits")
            .getChildren("watched")
            .forEach(ToVersion3::limit);
      }
    } else if (kind == StoredState.ACTIVITY) {
      state.put("lastSent", state.getLong(state.has("lastSent") ? "lastSent" : "lastSeen"));
    }
  }

  private static void limit(State old) {
    double[] both = old.getDoubles("limits");
    old.put(
        "boundary",
        new State()
            .put("channel", old.getString("channel"))
            .put("above", old.getBoolean("above"))
            .put("both", new State().put("above", both[0]).put("below", both[1])));
  }
}
