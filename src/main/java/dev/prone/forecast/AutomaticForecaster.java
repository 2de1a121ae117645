package dev.prone.forecast;

import dev.prone.dictionary.Part;
import dev.prone.support.State;
import java.util.List;

/** What runs when no trial dictionary is given: a linear delay model. */
final class AutomaticForecaster {
  /** Wider streams are fields, and get radial basis functions instead. */
  static final int MOST_CHANNELS = 1000;

  private AutomaticForecaster() {}

  /** Starts on a stream of readings or, with {@code pairs}, on a stream of pairs. */
  static Forecaster create(Settings settings, List<String> channels, boolean pairs) {
    return ExplicitForecaster.create(linear(settings, pairs), channels);
  }

  static Forecaster restore(Settings settings, List<String> channels, boolean pairs, State state) {
    return ExplicitForecaster.restore(linear(settings, pairs), channels, state);
  }

  private static Settings linear(Settings settings, boolean pairs) {
    return settings
        .withTrial(List.of(new Part.Polynomial(1, false)))
        .withDelays(pairs ? 0 : settings.delays().orElse(2));
  }
}
