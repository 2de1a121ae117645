package dev.prone.forecast.panel;

import dev.prone.forecast.Forecaster;
import dev.prone.forecast.Settings;
import dev.prone.support.State;
import java.util.List;
import java.util.stream.Stream;

/**
 * What runs when no trial dictionary is given: a panel of regressions, weighted by their errors.
 */
public final class AutomaticForecaster {
  private AutomaticForecaster() {}

  /** Starts on a stream of readings or, with {@code pairs}, on a stream of pairs. */
  public static Forecaster create(Settings settings, List<String> channels, boolean pairs) {
    return pairs
        ? new PairPanel(settings, channels)
        : new ReadingPanel(Members.forWidth(channels.size()), settings, channels);
  }

  private static List<MemberType> members(State state) {
    List<MemberType> usual = Members.forWidth(state.getInt("firstWidth"));
    return state.getBoolean("direct")
        ? Stream.concat(usual.stream(), Stream.of(Members.DIRECT)).toList()
        : usual;
  }

  public static Forecaster restore(
      Settings settings, List<String> channels, boolean pairs, State state) {
    return pairs
        ? PairPanel.restore(settings, channels, state)
        : ReadingPanel.restore(members(state), settings, channels, state);
  }
}
