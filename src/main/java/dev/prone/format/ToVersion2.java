package dev.prone.format;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.support.State;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The migration from format version 1, which knew members by position and stored no shapes. The
 * names and numbers here are those of that version, and so owe nothing to today's code.
 */
final class ToVersion2 {
  private static final List<String> OF_READINGS =
      List.of(
          "last value",
          "recent mean",
          "short season",
          "long season",
          "own past",
          "direct",
          "joint affine",
          "joint linear",
          "joint polynomial");
  private static final List<String> OF_PAIRS =
      List.of("last value", "joint affine", "joint polynomial");

  private ToVersion2() {}

  static void apply(StoredState kind, State state) {
    if (kind == StoredState.ACTIVITY) {
      state.put("split", state.has("split") && state.getBoolean("split")).put("fieldAt", 0L);
    } else if (kind == StoredState.LEARNER) {
      State learner = state.getChild("learner");
      IntervalsToVersion2.apply(learner.getChild("monitor"));
      stepper(learner);
      if (learner.has("engine")) {
        learner.getChild("engine").put("kinds", new State().putChildren("channels", List.of()));
        engine(
            learner.getChild("engine"),
            Json.tree(state.getString("settings").getBytes(StandardCharsets.UTF_8)));
      }
    }
  }

  /** In version 1 each input was one step. */
  private static void stepper(State learner) {
    State monitor = learner.getChild("monitor");
    if (monitor.has("episodes")) {
      State episodes = monitor.getChild("episodes");
      Stream.concat(
              episodes.getChildren("stuck").stream(),
              episodes.has("upset") ? Stream.of(episodes.getChild("upset")) : Stream.empty())
          .forEach(episode -> episode.put("began", episode.getLong("sequence")));
    }
    State stepper =
        new State()
            .put("clock", learner.getLong("accepted"))
            .put("modelNumber", learner.getLong("modelNumber"))
            .put("pairsAtRefresh", learner.getLong("pairsAtRefresh"))
            .put("settingsChanged", learner.getBoolean("settingsChanged"))
            .put("monitor", monitor);
    List.of("modelNumber", "pairsAtRefresh", "settingsChanged", "monitor").forEach(learner::remove);
    learner.put("stepper", stepper).put("resampler", new State());
  }

  private static void engine(State engine, JsonNode settings) {
    String kind = engine.getString("kind");
    engine.shaped(kind.equals("FIELD") ? "1 and 48 centres of 96" : "");
    engine.put("kind", kind.equals("FIELD") ? "CENTRES" : kind);
    State panel = engine.getChild("forecaster");
    int controls = settings.path("controls").size();
    if (kind.equals("PAIRS")) {
      panel.getChildren("blends").forEach(blend -> blend(blend, OF_PAIRS));
      groups(panel).forEach(group -> groupOfPairs(group, controls));
    } else if (kind.equals("READINGS")) {
      List<State> channels = panel.getChildren("lanes");
      channels.forEach(ToVersion2::channel);
      panel.putChildren("channels", channels).remove("lanes");
      int delays = settings.path("delays").asInt(channels.size() > 48 ? 0 : 2);
      groups(panel).forEach(group -> groupOfReadings(group, controls, delays));
    }
  }

  private static List<State> groups(State panel) {
    return panel.getChild("joint").getChildren("groups");
  }

  private static void groupOfReadings(State group, int controls, int delays) {
    int width = group.getBytes("live").length + controls;
    int[][] shapes = {
      {0, 1}, {delays, 1}, {width <= 2 ? 6 / width - 1 : 0, width == 3 && controls == 0 ? 4 : 3}
    };
    nameRegressions(group, OF_READINGS.subList(6, 9), shapes);
  }

  private static void groupOfPairs(State group, int controls) {
    int variables = group.getBytes("live").length + 2 * controls;
    int[][] shapes = {{0, 1}, {0, variables <= 3 ? 5 : variables <= 6 ? 3 : 2}};
    nameRegressions(group, OF_PAIRS.subList(1, 3), shapes);
  }

  /** Each shape is a number of delays and a degree. */
  private static void nameRegressions(State group, List<String> names, int[][] shapes) {
    int outputs = group.getBytes("live").length;
    List<State> regressions = group.getChildren("members");
    State named = new State();
    for (int m = 0; m < regressions.size(); m++) {
      named.put(
          names.get(m),
          regressions
              .get(m)
              .shaped(outputs + " outputs, " + shapes[m][0] + " delays, degree " + shapes[m][1]));
    }
    group.put("members", named);
  }

  private static void channel(State channel) {
    blend(channel.getChild("blend"), OF_READINGS);
    if (!channel.has("solo")) {
      return;
    }
    State solo = channel.getChild("solo");
    State ownPast = solo.getChild("ownPast").shaped("4 lags, 3 averages, 3 profiles of 4");
    State direct =
        solo.getChild("direct")
            .shaped("lags [1, 2, 3, 4, 6, 10, 16, 25], steps [1, 5, 13, 25]")
            .put("filled", 24);
    double[][] gaps = new double[3][];
    Arrays.setAll(
        gaps, p -> Arrays.copyOfRange(ownPast.getDoubles("origin"), 10 + 4 * p, 12 + 4 * p));
    State recent =
        solo.getChild("trail").shaped("32 values, rates [0.3, 0.08, 0.02, 0.005, 0.0013]");
    State seasons = solo.getChild("seasons");
    seasons.getChild("archive").shaped("7 levels of 512, spans of 4");
    channel
        .put("history", new State().put("recent", recent).put("seasons", seasons).put("gaps", gaps))
        .put("members", new State().put("own past", ownPast).put("direct", direct))
        .remove("solo");
  }

  private static void blend(State blend, List<String> members) {
    blend.putStrings("members", members);
    int steps = 0;
    for (State lead : blend.getChildren("leads")) {
      steps += Math.max(1, Integer.highestOneBit(steps) / 2);
      lead.put("steps", steps).put("every", (steps + 5) / 6);
    }
  }
}
