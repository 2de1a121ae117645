package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.Locale;

/** How readily alerts about the data are raised. A forecast's score does not depend on it. */
public enum Sensitivity {
  LOW,
  NORMAL,
  HIGH;

  /** As written in a configuration. */
  @Internal
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
