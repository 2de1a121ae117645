package dev.prone;

import java.util.Map;

/**
 * The measures that miss their target today, as docs/limits.md lists them. Each is held to its
 * present figure, so that it gets no worse. Delete an entry once it meets the target.
 */
public final class Shortfall {
  private static final Map<String, Double> KNOWN =
      Map.of(
          "a counter, squared error over the release's", 1.23,
          "a week of hours, squared error over the release's", 1.08,
          "automatic-far, squared error over the release's", 1.10,
          "version-1/automatic-controls, squared error over the release's", 1.11,
          "version-2/on-change, squared error over the release's", 1.12,
          "version-1/automatic, width of the first intervals over the release's", 0.54,
          "version-2/devices, width of the first intervals over the release's", 0.63,
          "a rising level at phase 21, lead", 7.0,
          "skab/anomaly-free.csv, furthest level", 0.2);

  private Shortfall() {}

  /** The target, unless the measure is known to miss it. */
  public static double bound(String measure, double target) {
    Double known = KNOWN.get(measure);
    if (known == null) {
      return target;
    }
    System.out.printf("Known to miss its target of %s: %s%n", target, measure);
    return known;
  }
}
