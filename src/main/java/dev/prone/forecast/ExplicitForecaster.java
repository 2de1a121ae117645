package dev.prone.forecast;

import dev.prone.support.State;
import java.util.List;

/** The paper's regression, with the dictionaries that the settings name. */
final class ExplicitForecaster {
  private ExplicitForecaster() {}

  static Forecaster create(Settings settings, List<String> channels) {
    throw new UnsupportedOperationException();
  }

  static Forecaster restore(Settings settings, List<String> channels, State state) {
    throw new UnsupportedOperationException();
  }
}
