package dev.prone.forecast.explicit;

import dev.prone.forecast.Layout;
import dev.prone.regression.Factor;
import dev.prone.regression.Instrumented;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.support.State;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The moments that {@code debias} needs. A pair's instrument is the latest earlier state that
 * shares no reading with its own, under the pair's own controls, which carry no noise.
 */
final class Instruments {
  private final Observables observables;
  private final Moments moments;

  /** The states of the latest pairs of this trajectory, oldest first. */
  private final Deque<double[]> states = new ArrayDeque<>();

  /** Where the latest pair ended. */
  private double[] end = {};

  Instruments(Observables observables, Memory memory) {
    this(
        observables,
        new Moments(
            observables.trialNames().size(),
            observables.trialNames().size() + observables.testNames().size(),
            memory));
  }

  private Instruments(Observables observables, Moments moments) {
    this.observables = observables;
    this.moments = moments;
  }

  void add(LiftedPair pair) {
    Layout layout = observables.layout();
    if (!follows(pair.state(), layout)) {
      states.clear();
    }
    if (states.size() > layout.delays()) {
      double[] instrument =
          observables.psi(observables.slots().withControlsOf(states.removeFirst(), pair.state()));
      if (LiftedWindow.inRange(instrument, pair.weight())) {
        double[] both = Arrays.copyOf(pair.psi(), pair.psi().length + pair.phi().length);
        System.arraycopy(pair.phi(), 0, both, pair.psi().length, pair.phi().length);
        moments.add(instrument, both, pair.weight());
      }
    }
    states.add(pair.state());
    end = pair.nextLags();
  }

  private boolean follows(double[] state, Layout layout) {
    return end.length > 0
        && Arrays.equals(state, 0, layout.channels().size(), end, 0, layout.channels().size());
  }

  /** The plain factor itself while there are too few instruments to determine K. */
  Factor debiased(Factor plain) {
    return moments.pairs() <= plain.r().length
        ? plain
        : Instrumented.factor(plain, moments.factor());
  }

  void remember(Memory memory) {
    moments.remember(memory);
  }

  State save() {
    return new State()
        .put("moments", moments.save())
        .put("states", states.toArray(double[][]::new))
        .put("end", end);
  }

  static Instruments restore(Observables observables, State state) {
    Instruments restored = new Instruments(observables, Moments.restore(state.getChild("moments")));
    restored.states.addAll(List.of(state.getRows("states")));
    restored.end = state.getDoubles("end");
    return restored;
  }
}
