package dev.prone.format.state;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The automatic forecaster's part of {@link ToVersion3}. Each channel gets a history, from which it
 * learns anew at its next forecast. Its offset and unit stay, and with them the joint regressions.
 *
 * <p>It reads the timeline, the kinds and the order as version 2 stored them, so it comes first.
 */
final class ForecasterToVersion3 {
  /**
   * The old intervals go on for so long, while the new quantiles are calibrated on live forecasts.
   */
  private static final int HANDOVER_STEPS = 500;

  private ForecasterToVersion3() {}

  static void apply(State learner) {
    State engine = learner.getChild("engine");
    State panel = engine.getChild("forecaster");
    State forecaster = new State();
    switch (engine.getString("kind")) {
      case "READINGS" ->
          forecaster.put("clock", clock(learner)).putChildren("channels", channels(engine));
      case "PAIRS" -> pairs(panel, forecaster);
      default -> {
        return;
      }
    }
    engine.put(
        "forecaster",
        forecaster
            .put("pairs", panel.getLong("pairs"))
            .put("latest", panel.getDoubles("latest"))
            .put("joint", panel.getChild("joint")));
  }

  private static void pairs(State panel, State forecaster) {
    List<State> screens = new ArrayList<>();
    for (State gate : panel.getChildren("gates")) {
      screens.add(screen(gate, panel.getDoubles("latest")[screens.size()], new double[0]));
    }
    forecaster
        .put("totalWeight", panel.getDouble("totalWeight"))
        .putChildren("screens", screens)
        .putChildren(
            "blends", panel.getChildren("blends").stream().map(BlendsToVersion3::ofPairs).toList());
  }

  /** The order knows the step of a grid too. Format version 1 had neither. */
  private static State clock(State learner) {
    State engine = learner.getChild("engine");
    State sampling =
        engine.has("order")
            ? engine.getChild("order")
            : learner.getChild("timeline").getChild("cadence");
    return new State()
        .put("time", engine.getChild("forecaster").getDouble("time"))
        .put("step", sampling.getDouble("step"))
        .put("estimate", sampling.getDouble("step"));
  }

  private static List<State> channels(State engine) {
    State panel = engine.getChild("forecaster");
    // By output.
    List<State> kinds = engine.getChild("kinds").getChildren("channels");
    List<Integer> places = kinds.stream().map(kind -> kind.getInt("channel")).toList();
    List<State> channels = new ArrayList<>();
    for (State old : panel.getChildren("channels")) {
      int output = places.indexOf(channels.size());
      HistoryToVersion3 histories =
          new HistoryToVersion3(engine.has("order") ? engine.getChild("order") : null, output);
      State derived =
          output >= 0 && kinds.get(output).has("derived")
              ? kinds.get(output).getChild("derived")
              : null;
      State channel = channel(old, derived, histories);
      if (panel.getInt("firstWidth") <= 2) {
        channel.put("withAnalogues", true);
        if (channel.has("models")) {
          channel.getChildren("models").get(0).put("analogues", new State());
        }
      }
      channels.add(channel);
    }
    kinds.forEach(kind -> kind.remove("derived"));
    // Format version 1 knew no counters, and a total that is forecast as a plain channel fares
    // badly.
    List<State> limits =
        engine.getChild("kinds").has("limits")
            ? engine.getChild("kinds").getChildren("limits")
            : List.of();
    for (int c = 0; c < limits.size(); c++) {
      limits
          .get(c)
          .put(
              "rises",
              new HistoryToVersion3(null, c)
                  .plain(panel.getChildren("channels").get(c))
                  .risesSinceAFall());
    }
    return channels;
  }

  /** A counter or an angle had a second panel, of its increments or of its cosine and sine. */
  private static State channel(State old, @Nullable State derived, HistoryToVersion3 histories) {
    if (derived == null) {
      return track(old, histories.plain(old))
          .put("counter", false)
          .putChildren("models", List.of(BlendsToVersion3.ofReadings(old.getChild("blend"))));
    }
    boolean counter = derived.getString("type").equals("COUNTER");
    List<State> parts =
        derived.getChild("panel").getChildren("channels").subList(0, counter ? 1 : 2);
    if (old.getChild("gate").getDouble("unit") == 0
        || !parts.stream().allMatch(part -> part.has("history"))) {
      return track(old, histories.plain(old)).put("counter", counter);
    }
    continueWith(old, derived.getDouble("last"));
    Version2Past past =
        counter
            ? histories.total(old, parts.get(0))
            : histories.unwrapped(old, parts.get(0), parts.get(1));
    // Its blend scored other errors than are scored now, so the replay finds the weights.
    return track(old, past).put("counter", counter);
  }

  /** Moves the offset by a reset or a wrap that the channel's own panel has yet to believe. */
  private static void continueWith(State old, double last) {
    State gate = old.getChild("gate");
    double believed =
        old.getBoolean("held")
            ? gate.getDouble("offset") + gate.getDouble("unit") * old.getDouble("value")
            : old.getDouble("latest");
    for (String name : List.of("offset", "low", "high")) {
      gate.put(name, gate.getDouble(name) + (last - believed));
    }
    old.put("latest", last).put("held", false);
  }

  private static State track(State old, Version2Past past) {
    // A control was never forecast.
    double expected = old.getDouble(old.has("history") ? "expected" : "value");
    State track =
        new State()
            .put("screen", screen(old.getChild("gate"), old.getDouble("latest"), past.values()))
            .put("history", HistoryToVersion3.write(past))
            .put("interval", old.getChild("stride"))
            .put("latest", old.getDouble("latest"))
            .put("undecided", old.getBoolean("held"))
            .put("value", old.getDouble("value"))
            .put("expected", old.getBoolean("asleep") ? Double.NaN : expected)
            .put("standIns", Math.min(24, old.getInt("filled")))
            .put("waited", old.getLong("waited"))
            .put("silent", old.getLong("silent"));
    return new State().put("track", track).put("stale", true).put("uncalibrated", HANDOVER_STEPS);
  }

  /** The old range shrank with time, and the new one holds all of the history. */
  private static State screen(State gate, double latest, double[] history) {
    double offset = gate.getDouble("offset");
    double unit = gate.getDouble("unit");
    DoubleSummaryStatistics range =
        Arrays.stream(history).map(value -> offset + unit * value).summaryStatistics();
    State scale =
        new State()
            .put("offset", offset)
            .put("unit", unit)
            .put("least", Math.min(gate.getDouble("low"), range.getMin()))
            .put("greatest", Math.max(gate.getDouble("high"), range.getMax()));
    double usualStep =
        IntStream.range(Math.max(1, history.length - 200), history.length)
            .mapToDouble(i -> unit * Math.abs(history[i] - history[i - 1]))
            .average()
            .orElse(0);
    return new State()
        .put("scale", scale)
        .put("admitted", gate.getLong("admitted"))
        .put("latest", latest)
        .put("usualStep", usualStep);
  }
}
