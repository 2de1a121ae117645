package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One channel's forecasts for one step ahead: they wait for their targets, then set weights. */
final class HorizonWeights {
  /** A far lead follows only so many forecasts at once: neighbours err much alike. */
  private static final int MAX_WAITING = 6;

  private static final Regime[] REGIMES =
      Stream.of(Regime.values()).sorted(Comparator.comparing(Regime::code)).toArray(Regime[]::new);
  private static final byte EMPTY = -1;

  private final int steps;
  private final int members;
  private final int every;
  private final @Nullable MemberWeights[] weights = new MemberWeights[REGIMES.length];

  // Rings over the waiting origins: the regime, the scaled value and each member's change.
  private byte[] regimes;
  private double[] origins;
  private final float[] changes;

  HorizonWeights(int steps, int members) {
    this(steps, (steps + MAX_WAITING - 1) / MAX_WAITING, members);
  }

  private HorizonWeights(int steps, int every, int members) {
    this.steps = steps;
    this.members = members;
    this.every = every;
    regimes = new byte[(steps + every - 1) / every];
    origins = new double[regimes.length];
    changes = new float[regimes.length * members];
    interrupt();
  }

  int steps() {
    return steps;
  }

  void interrupt() {
    Arrays.fill(regimes, EMPTY);
  }

  private int slot(long clock) {
    if (every == 1) {
      return (int) (clock % regimes.length);
    }
    return clock % every == 0 ? (int) (clock / every % regimes.length) : -1;
  }

  void record(long clock, Regime regime, double origin, double[][] paths) {
    int slot = slot(clock);
    if (slot >= 0) {
      regimes[slot] = regime.code();
      origins[slot] = origin;
      for (int m = 0; m < members; m++) {
        changes[slot * members + m] = (float) paths[m][steps - 1];
      }
    }
  }

  /**
   * Scores the forecast that was made for this step, unless the value is NaN.
   *
   * @return the regime whose weights have turned out to be outdated, if any
   */
  @Nullable Regime score(long clock, double value, double emphasis, double[] workspace) {
    int slot = clock < steps ? -1 : slot(clock - steps);
    if (slot < 0 || regimes[slot] == EMPTY) {
      return null;
    }
    int regime = regimes[slot];
    regimes[slot] = EMPTY;
    if (Double.isNaN(value)) {
      return null;
    }
    double change = (float) (value - origins[slot]);
    for (int m = 0; m < members; m++) {
      workspace[m] = changes[slot * members + m] - change;
    }
    MemberWeights own = weights[regime];
    if (own == null) {
      own = new MemberWeights(members);
      weights[regime] = own;
    }
    own.add(workspace, emphasis, regimes.length);
    return own.guard().isForGood() ? REGIMES[regime] : null;
  }

  /** Drops a regime's weights, and the forecasts from before, which would only teach them again. */
  void forget(Regime regime) {
    weights[regime.code()] = null;
    interrupt();
  }

  /** Whether the regime's weights are doing harm just now. */
  boolean doesHarm(Regime regime) {
    MemberWeights own = weights[regime.code()];
    return own != null && own.guard().lasts(regimes.length);
  }

  /** Null until enough forecasts from this regime have been scored. */
  @Nullable MemberWeights weights(Regime regime) {
    MemberWeights own = weights[regime.code()];
    return own != null && own.isTrusted() ? own : null;
  }

  long bytes() {
    long bytes = 130 + 9L * regimes.length + 4L * changes.length;
    for (MemberWeights own : weights) {
      bytes += own == null ? 0 : own.bytes();
    }
    return bytes;
  }

  State save() {
    State state =
        new State()
            .put("steps", steps)
            .put("every", every)
            .put("regimes", regimes)
            .put("origins", origins)
            .put("changes", changes);
    for (int r = 0; r < REGIMES.length; r++) {
      MemberWeights own = weights[r];
      if (own != null) {
        state.put(REGIMES[r].name(), own.save());
      }
    }
    return state;
  }

  /** With each member's place among those stored, or -1 for a new one. */
  static HorizonWeights restore(int[] places, int stored, State state) {
    HorizonWeights restored =
        new HorizonWeights(state.getInt("steps"), state.getInt("every"), places.length);
    restored.regimes = state.getBytes("regimes");
    restored.origins = state.getDoubles("origins");
    float[] changes = state.getFloats("changes");
    for (int at = 0; at < restored.changes.length; at++) {
      int place = places[at % places.length];
      restored.changes[at] = place < 0 ? 0 : changes[at / places.length * stored + place];
    }
    for (Regime regime : REGIMES) {
      if (state.has(regime.name())) {
        restored.weights[regime.code()] =
            MemberWeights.restore(places, state.getChild(regime.name()));
      }
    }
    return restored;
  }
}
