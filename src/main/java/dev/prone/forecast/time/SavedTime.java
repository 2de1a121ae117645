package dev.prone.forecast.time;

import dev.prone.forecast.Time;
import dev.prone.support.State;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A time, or none, as a field of saved state. */
public final class SavedTime {
  private SavedTime() {}

  public static void put(State state, String name, @Nullable Time time) {
    if (time instanceof Time.Dated dated) {
      Instant instant = dated.instant();
      state.put(
          name, new State().put("second", instant.getEpochSecond()).put("nano", instant.getNano()));
    } else if (time != null) {
      state.put(name, new State().put("plain", time.value()));
    }
  }

  public static @Nullable Time get(State state, String name) {
    if (!state.has(name)) {
      return null;
    }
    State time = state.getChild(name);
    return time.has("plain")
        ? new Time.Plain(time.getDouble("plain"))
        : new Time.Dated(Instant.ofEpochSecond(time.getLong("second"), time.getLong("nano")));
  }
}
