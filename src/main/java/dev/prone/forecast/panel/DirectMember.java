package dev.prone.forecast.panel;

import dev.prone.forecast.Settings;
import dev.prone.regression.Memory;
import dev.prone.support.State;
import java.util.Arrays;

/** Predicts a block of a channel's next steps at once from its own past, and relifts by blocks. */
final class DirectMember {
  static final int BLOCK = 24;

  /** Ψ holds the mean of the lags between each two of these, so that it stays small. */
  private static final int[] LAG_EDGES = {1, 2, 3, 4, 6, 10, 16, 25};

  /** The same of the steps ahead in the short season's echo. */
  private static final int[] ECHO_EDGES = {1, 5, 13, BLOCK + 1};

  private static final int LAGS = LAG_EDGES[LAG_EDGES.length - 1] - 1;
  private static final int SIZE =
      LAG_EDGES.length + ECHO_EDGES.length + RecentValues.RATES.length - 2;

  private static final double LARGE_ROW = 4;
  private static final double HALF_LIFE = 4000;

  private final MemberFit fit;
  private final RowWeight rowWeight = new RowWeight(LARGE_ROW);

  /** A ring of the Ψ of the origins whose targets have not all arrived. */
  private float[] waiting = {};

  DirectMember(Settings settings) {
    fit = new MemberFit(SIZE, BLOCK, new Memory.HalfLife(HALF_LIFE), settings);
  }

  MemberFit fit() {
    return fit;
  }

  /**
   * Learns the origin whose last target is the channel's newest value, which then waits in turn.
   */
  void learn(RecentValues recent, double[] echo) {
    if (recent.run() <= LAGS) {
      return;
    }
    if (waiting.length == 0) {
      waiting = new float[BLOCK * SIZE];
    }
    int slot = (int) (recent.run() % BLOCK) * SIZE;
    double[] psi = new double[SIZE];
    if (recent.run() > LAGS + BLOCK && fit.wants(recent.observed(BLOCK, 1))) {
      for (int i = 0; i < SIZE; i++) {
        psi[i] = waiting[slot + i];
      }
      add(psi, recent);
    }
    lift(recent, echo, Seasons.BEFORE, psi);
    for (int i = 0; i < SIZE; i++) {
      waiting[slot + i] = (float) psi[i];
    }
  }

  private void add(double[] psi, RecentValues recent) {
    double[] phi = new double[BLOCK];
    double squares = 0;
    for (int h = 0; h < BLOCK; h++) {
      double change = recent.value(BLOCK - 1 - h) - recent.value(BLOCK);
      phi[h] = recent.observed(BLOCK - 1 - h, 1) ? change : Double.NaN;
      squares += change * change;
    }
    for (int lag = 1; lag < LAG_EDGES.length; lag++) {
      squares += psi[lag] * psi[lag];
    }
    fit.add(psi, phi, rowWeight.of(squares));
    fit.solveIfDue();
  }

  /** Every observable but the constant is a difference from the origin, where the echo is now. */
  private static void lift(RecentValues recent, double[] echo, int now, double[] psi) {
    int next = 0;
    psi[next++] = 1;
    for (int i = 1; i < LAG_EDGES.length; i++) {
      double sum = 0;
      for (int lag = LAG_EDGES[i - 1]; lag < LAG_EDGES[i]; lag++) {
        sum += recent.value(lag) - recent.value(0);
      }
      psi[next++] = sum / (LAG_EDGES[i] - LAG_EDGES[i - 1]);
    }
    // The quickest average says nothing that the lags do not.
    for (int i = 1; i < RecentValues.RATES.length; i++) {
      psi[next++] = recent.average(i) - recent.value(0);
    }
    for (int i = 1; i < ECHO_EDGES.length; i++) {
      double sum = 0;
      for (int ahead = ECHO_EDGES[i - 1]; ahead < ECHO_EDGES[i]; ahead++) {
        sum += echo[now + ahead] - echo[now];
      }
      psi[next++] = sum;
    }
  }

  /** Writes the change from the newest value at each step, given an echo of whole blocks. */
  void forecast(RecentValues recent, double[] echo, double[] path) {
    if (!fit.isSolved()) {
      Arrays.fill(path, 0);
      return;
    }
    RecentValues ahead = path.length > BLOCK ? recent.copy() : recent;
    double[] psi = new double[SIZE];
    for (int from = 0; from < path.length; from += BLOCK) {
      lift(ahead, echo, Seasons.BEFORE + from, psi);
      double start = from == 0 ? 0 : path[from - 1];
      for (int h = 0; h < Math.min(BLOCK, path.length - from); h++) {
        path[from + h] = start + fit.predict(psi, h);
      }
      for (int h = 0; h < BLOCK && from + BLOCK < path.length; h++) {
        ahead.add(recent.value(0) + path[from + h], false);
      }
    }
  }

  long bytes() {
    return 80 + 4L * waiting.length + fit.bytes();
  }

  State save() {
    return new State()
        .put("fit", fit.save())
        .put("rowWeight", rowWeight.save())
        .put("waiting", waiting);
  }

  void restore(State state) {
    fit.restore(state.getChild("fit"));
    rowWeight.restore(state.getDouble("rowWeight"));
    waiting = state.getFloats("waiting");
  }
}
