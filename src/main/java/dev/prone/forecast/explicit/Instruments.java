package dev.prone.forecast.explicit;

import dev.prone.forecast.Layout;
import dev.prone.regression.Factor;
import dev.prone.regression.Instrumented;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The moments that {@code debias} needs. A pair's instrument is the latest earlier state that
 * shares no reading with its own, under the pair's own controls, which carry no noise.
 */
final class Instruments {
  private Moments moments;

  /** The states of the latest pairs of this trajectory, oldest first. */
  private final List<double[]> states = new ArrayList<>();

  /** Where the latest pair ended. */
  private double[] end = {};

  Instruments(int trial, int test, Memory memory) {
    moments = new Moments(trial, trial + test, memory);
  }

  @SuppressWarnings("NullAway.Init") // For restoring one.
  Instruments() {}

  void add(LiftedPair pair, Observables observables) {
    Layout layout = observables.layout();
    if (!follows(pair.state(), layout)) {
      states.clear();
    }
    if (states.size() > layout.delays()) {
      double[] instrument =
          observables.psi(observables.slots().withControlsOf(states.remove(0), pair.state()));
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
}
