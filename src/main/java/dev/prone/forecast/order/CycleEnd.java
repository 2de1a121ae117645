package dev.prone.forecast.order;

import dev.prone.forecast.Cycle;
import java.util.List;
import java.util.Map;

/** Tells when a steady cycle has stopped, by its Fourier amplitude in the latest steps. */
final class CycleEnd {
  private static final double PERIODS = 2.5;

  /** A cycle has ended when less than this part of it is left in each of its channels. */
  private static final double REMAINDER = 0.25;

  /** Over the steps that are looked at. A cycle that has just ended seems somewhat damped. */
  private static final double MAX_DAMPING = 4;

  private CycleEnd() {}

  /** How many steps it takes to tell: whole chunks, and no fewer than these. */
  static int stepsToTell(Cycle cycle, int fewest) {
    int chunks = (int) Math.ceil(PERIODS * cycle.period() / PackedSeries.CHUNK);
    return Math.max(fewest, chunks * PackedSeries.CHUNK);
  }

  /** Never so for a cycle that loses its phase within these steps, as it comes and goes anyway. */
  static boolean isOver(Cycle cycle, int steps, List<PackedSeries> history, List<String> names) {
    if (Math.abs(cycle.damping()) * steps > MAX_DAMPING || cycle.amplitudes().isEmpty()) {
      return false;
    }
    for (Map.Entry<String, Double> shown : cycle.amplitudes().entrySet()) {
      double[] values = history.get(names.indexOf(shown.getKey())).latest(steps);
      double left = new Periodogram(values).amplitude(2 * Math.PI / cycle.period());
      if (!(left < REMAINDER * shown.getValue())) {
        return false;
      }
    }
    return true;
  }
}
