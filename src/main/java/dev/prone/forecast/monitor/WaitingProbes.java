package dev.prone.forecast.monitor;

import dev.prone.forecast.shared.Probe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The probes of one pending forecast whose targets have not come. */
final class WaitingProbes {
  private static final Comparator<Probe> FURTHEST_FIRST = (a, b) -> b.steps() - a.steps();

  private final List<Probe> probes = new ArrayList<>(0);

  /** The steps of the last, which is asked for at every step. */
  private int nearest = Integer.MAX_VALUE;

  void addAll(List<Probe> more) {
    probes.addAll(more);
    probes.sort(FURTHEST_FIRST);
    findNearest();
  }

  private void findNearest() {
    nearest = probes.isEmpty() ? Integer.MAX_VALUE : probes.get(probes.size() - 1).steps();
  }

  /** Moves those of this step ahead to a list, and drops those whose step was skipped. */
  void takeDue(int step, List<Probe> due) {
    for (; nearest <= step; findNearest()) {
      Probe probe = probes.remove(probes.size() - 1);
      if (probe.steps() == step) {
        due.add(probe);
      }
    }
  }

  boolean isEmpty() {
    return nearest == Integer.MAX_VALUE;
  }
}
