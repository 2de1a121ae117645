package dev.prone.forecast.engine;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.explicit.ExplicitForecaster;
import dev.prone.forecast.explicit.FieldForecaster;
import dev.prone.forecast.field.RankSwitch;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.support.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which forecaster a stream begins with. The names are stored. */
enum EngineForm {
  EXPLICIT,
  CENTRES,
  FIELD,
  FIELD_PAIRS,
  READINGS,
  PAIRS;

  /** What release 0.1.0 gave a field with no dictionary named. Those that it stored keep it. */
  private static final List<Part> FIELD_TRIAL =
      List.of(new Part.Polynomial(0, false), new Part.SampledRbf(48, 96, 0));

  static EngineForm of(Settings settings, List<String> names, Snapshot first) {
    if (!settings.automatic()) {
      return FieldForecaster.serves(settings, names) ? FIELD : EXPLICIT;
    }
    if (RankSwitch.beginsAsField(names)) {
      return first instanceof Pair ? FIELD_PAIRS : FIELD;
    }
    return first instanceof Pair ? PAIRS : READINGS;
  }

  /** A new one, or the one that was saved. */
  Forecaster forecaster(Settings settings, List<String> names, @Nullable State saved) {
    if (this == EXPLICIT || this == CENTRES) {
      return ExplicitForecaster.of(effective(settings), names, saved);
    }
    boolean field = this == FIELD || this == FIELD_PAIRS;
    return settings.automatic()
        ? new RankSwitch(settings, names, field, this == PAIRS || this == FIELD_PAIRS, saved)
        : new FieldForecaster(settings, names, false, saved);
  }

  Settings effective(Settings settings) {
    return this == CENTRES ? settings.withTrial(FIELD_TRIAL) : settings;
  }
}
