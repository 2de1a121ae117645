package dev.prone.format.state;

import dev.prone.support.State;

/**
 * In version 2 a stream's order had its own copy of the past, and two findings. The one that was
 * published carries over, and stands until the next fit.
 */
final class OrderToVersion3 {
  private static final int FIRST_STEPS = 64;

  private OrderToVersion3() {}

  /** Drops the order's history, so whatever reads that must come first. */
  static void apply(StoredState kind, State state) {
    if (kind == StoredState.LEARNER && state.getChild("learner").has("engine")) {
      State engine = state.getChild("learner").getChild("engine");
      engine.put(
          "order", engine.has("order") ? order(engine.getChild("order")) : order(Double.NaN, 0, 0));
    }
  }

  private static State order(State old) {
    long angles =
        old.getChildren("history").stream()
            .filter(series -> series.getString("type").equals("ANGLE"))
            .count();
    State order = order(old.getDouble("step"), angles, old.getLong("clock") - old.getLong("since"));
    String published = old.has("short") ? "short" : "long";
    return old.has(published) ? order.put("patterns", patterns(old.getChild(published))) : order;
  }

  /** A cycle's channels and their amplitudes were two lists. */
  private static State patterns(State old) {
    for (State cycle : old.getChildren("cycles")) {
      State byChannel = new State().put("", cycle.getDoubles("amplitudes"));
      cycle
          .put(
              "amplitudes",
              byChannel.unpack("", cycle.getStrings("channels").toArray(String[]::new)))
          .remove("channels");
    }
    return old;
  }

  private static State order(double step, long angles, long age) {
    return new State()
        .put("step", step)
        .put("angles", angles)
        .put("age", age)
        .put("lookDue", age + FIRST_STEPS);
  }
}
