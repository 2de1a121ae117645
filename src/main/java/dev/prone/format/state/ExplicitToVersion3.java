package dev.prone.format.state;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;

/** Gives the parts of an explicit model, or of a field's, the names of format version 3. */
final class ExplicitToVersion3 {
  private ExplicitToVersion3() {}

  static void apply(State engine) {
    State outer = engine.getChild("forecaster");
    State forecaster = outer.has("gate") ? outer.getChild("regression") : outer;
    if (!forecaster.has("bridging")) {
      return;
    }
    forecaster.rename("bridging", "gapPolicy");
    List.of("warmUp", "regression", "components")
        .forEach(old -> forecaster.rename(old, "training"));
    double[][] bounds = forecaster.getChild("ranges").getRows("bounds");
    forecaster.put(
        "ranges",
        new State().put("all", bounds).unpack("all", "startLow", "startHigh", "endLow", "endHigh"));
    State window = forecaster.getChild("window");
    State runs = window.moveTo(new State(), "runs");
    window.put("runs", runs.unpack("runs", "joined", "bridged", "complete"));
    if (!window.has("lastSeen")) {
      int width = TimeToVersion3.width(engine.getChild("channels"));
      window.put("lastSeen", Arrays.copyOf(window.getDoubles("lags"), width));
    }
    if (forecaster.has("map")) {
      State map = forecaster.getChild("map").rename("step", "integratedOver");
      map.moveTo(forecaster, "k", "integratedOver").rename("map", "bounds");
    }
  }
}
