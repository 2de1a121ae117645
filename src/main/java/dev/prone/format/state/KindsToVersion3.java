package dev.prone.format.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;

/** Carries the evidence for each channel's kind from format version 2, so that the kind stays. */
final class KindsToVersion3 {

  private KindsToVersion3() {}

  static void apply(State engine, JsonNode settings) {
    State kinds = engine.getChild("kinds");
    List<State> trackers =
        kinds.has("limits")
            ? fromLimits(kinds.getChildren("limits"), engine, settings)
            : kinds.getChildren("channels").stream().map(KindsToVersion3::tracker).toList();
    boolean finds = engine.getString("kind").equals("READINGS");
    engine.put("kinds", new State().put("finds", finds).putChildren("trackers", trackers));
  }

  private static State tracker(State channel) {
    State tracker = channel.moveTo(channel.getChild("tracker"), "channel", "offset");
    State counter = tracker.getChild("counter");
    State old = counter.getChild("evidence");
    boolean holds = old.getBoolean("holds");
    long rises = old.getLong("rises");
    double balance = holds ? rises : Math.min(0, rises - old.getLong("risesWanted")) + 24.0;
    counter.put("leaps", old.getDouble("leaps")).put("evidence", evidence(balance, holds));
    State degrees = angle(tracker.getChild("angle"));
    State signed = angle(tracker.getChild("signedAngle"));
    return tracker.putChildren("angles", List.of(degrees, signed, new State(), new State()));
  }

  private static State evidence(double balance, boolean pays) {
    return new State().put("balance", Math.max(-2000, balance)).put("pays", pays);
  }

  /** Version 2 measured in degrees, and kept a bit for each sector of 10 that had a value. */
  private static State angle(State old) {
    double low = old.getDouble("low");
    double high = old.getDouble("high");
    double notch = old.getDouble("smallestMove");
    long spare = old.getLong("leaps") - old.getLong("leapsWanted");
    long sectors = old.getLong("sectors");
    boolean holds =
        spare >= 0
            && 360 - high + low <= Math.max(5, 1.01 * Math.min(notch, 45))
            && Long.bitCount(sectors & 0x1FF) > 1
            && Long.bitCount(sectors >>> 27) > 1;
    return old.moveTo(new State(), "code", "otherCode")
        .put("codes", old.getDouble("strangers"))
        .put("previous", old.getDouble("previous") / 360)
        .put("notch", notch / 360)
        .put("nearest", new double[] {low / 360, 1 - high / 360})
        .put("crossings", (double) Math.min(3, 3 + spare))
        .put("holds", holds);
  }

  /** A stream of version 1 knew only where each channel rests. Its controls have no kind. */
  private static List<State> fromLimits(List<State> limits, State engine, JsonNode settings) {
    State names = engine.getChild("channels");
    List<String> controls = settings.path("controls").valueStream().map(JsonNode::asText).toList();
    List<State> channels = new ArrayList<>();
    for (int c = 0; c < limits.size(); c++) {
      if (!controls.contains(names.has("names") ? names.getStrings("names").get(c) : "x" + c)) {
        // In debt, since it may be rising only for now. The rises in its history pay that off.
        long rises = limits.get(c).getLong("rises");
        State counter = new State().put("evidence", evidence(rises - 200.0, rises >= 224));
        channels.add(limits.get(c).put("channel", c).put("counter", counter));
      }
    }
    return channels;
  }
}
