package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One channel's forecasts for one step ahead: they wait for their targets, then set weights. */
@SuppressWarnings("EnumOrdinal") // A byte for each waiting forecast keeps the saved state small.
final class HorizonWeights {
  /** A far lead follows only so many forecasts at once: neighbours err much alike. */
  private static final int MAX_WAITING = 6;

  private static final Regime[] REGIMES = Regime.values();
  private static final byte EMPTY = -1;

  private final int steps;
  private final int members;
  private final int every;
  private final @Nullable MemberWeights[] weights = new MemberWeights[REGIMES.length];

  // Rings over the waiting origins: the regime, the scaled value and each member's change.
  private byte[] regimes;
  private double[] origins;
  private float[] changes;

  HorizonWeights(int steps, int members) {
    this.steps = steps;
    this.members = members;
    every = (steps + MAX_WAITING - 1) / MAX_WAITING;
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
      regimes[slot] = (byte) regime.ordinal();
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
    weights[regime.ordinal()] = null;
    interrupt();
  }

  /** Whether the regime's weights are doing harm just now. */
  boolean doesHarm(Regime regime) {
    MemberWeights own = weights[regime.ordinal()];
    return own != null && own.guard().lasts(regimes.length);
  }

  /** Null until enough forecasts from this regime have been scored. */
  @Nullable MemberWeights weights(Regime regime) {
    MemberWeights own = weights[regime.ordinal()];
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
        new State().put("regimes", regimes).put("origins", origins).put("changes", changes);
    for (int r = 0; r < REGIMES.length; r++) {
      MemberWeights own = weights[r];
      if (own != null) {
        state.put(REGIMES[r].name(), own.save());
      }
    }
    return state;
  }

  void restore(State state) {
    regimes = state.getBytes("regimes");
    origins = state.getDoubles("origins");
    changes = state.getFloats("changes");
    for (int r = 0; r < REGIMES.length; r++) {
      String name = REGIMES[r].name();
      weights[r] = state.has(name) ? MemberWeights.restore(state.getChild(name)) : null;
    }
  }
}
