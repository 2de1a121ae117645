package dev.prone.format.config;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Settings;
import dev.prone.regression.Sparse;
import java.util.List;
import java.util.Map;

/** A classical method, as the plain settings that make the regression equal to it. */
enum Preset {
  DMD,
  EDMD,
  SINDY;

  private static final Sparse USUAL_SPARSITY = new Sparse.Stlsq(0.01);

  /** The keys that it decides, and that cannot be given beside it. */
  List<String> fixedKeys() {
    return switch (this) {
      case DMD -> List.of("trial", "test");
      case EDMD -> List.of("test");
      case SINDY -> List.of();
    };
  }

  private Part usualTrial() {
    return switch (this) {
      case DMD -> new Part.Identity();
      case EDMD -> new Part.Polynomial(2, false);
      case SINDY -> new Part.Polynomial(3, false);
    };
  }

  /** Fills in what the given fields, which made these settings, leave open. */
  Settings complete(Settings settings, Map<String, Setting> given) {
    Settings tried = settings.automatic() ? settings.withTrial(List.of(usualTrial())) : settings;
    if (this == SINDY) {
      return given.containsKey("sparse") ? tried : tried.withSparse(USUAL_SPARSITY);
    }
    return tried.withTest(tried.trial());
  }
}
