package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * An oscillation among a stream's {@link Patterns}.
 *
 * @param period in steps
 * @param label the period for a person to read, such as "24 h"
 * @param damping the rate per step at which it dies away, or loses its phase; near 0 if it lasts
 * @param amplitudes by channel that shows it, clearest first, in that channel's units
 */
public record Cycle(double period, String label, double damping, Map<String, Double> amplitudes) {
  @Internal
  public Cycle {
    amplitudes = Collections.unmodifiableMap(new LinkedHashMap<>(amplitudes));
  }
}
