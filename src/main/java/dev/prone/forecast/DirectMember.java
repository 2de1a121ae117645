package dev.prone.forecast;

import dev.prone.regression.Memory;
import dev.prone.support.State;
import java.util.Arrays;

/** Predicts a block of a channel's next steps at once from its own past, and relifts by blocks. */
final class DirectMember {
  private static final int BLOCK = 24;
  private static final int LAGS = 24;
  private static final int HARMONICS = 3;
  private static final int EDGESET = 0;
  private static final int[] EDGES =
      EDGESET == 0
          ? java.util.stream.IntStream.rangeClosed(1, LAGS + 1).toArray()
          : EDGESET == 1
              ? new int[] {1, 2, 3, 4, 5, 6, 7, 9, 11, 14, 17, 20, 22, 24, 25}
              : EDGESET == 2
                  ? new int[] {1, 2, 3, 4, 5, 7, 10, 14, 19, 25}
                  : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 14, 18, 22, 26};
  private static final int SIZE = EDGES.length + Trail.RATES.length + 2 * HARMONICS;
  private static final double HALF_LIFE = 4000;

  private final MemberFit fit;
  private final RowWeight rowWeight = new RowWeight();

  /** A ring of the Ψ of the origins whose targets have not all arrived. */
  private float[] waiting = {};

  /** Of the shorter season, in turns. */
  private double phase;

  DirectMember(Settings settings) {
    fit = new MemberFit(SIZE, BLOCK, new Memory.HalfLife(HALF_LIFE), settings);
  }

  MemberFit fit() {
    return fit;
  }

  void skip(long steps, double period) {
    phase = period > 0 ? (phase + steps / period) % 1 : 0;
  }

  /** Learns the origin whose last target is the trail's newest value, which then waits in turn. */
  void learn(Trail trail, double period) {
    skip(1, period);
    if (trail.run() <= LAGS) {
      return;
    }
    if (waiting.length == 0) {
      waiting = new float[BLOCK * SIZE];
    }
    int slot = (int) (trail.run() % BLOCK) * SIZE;
    double[] psi = new double[SIZE];
    if (trail.run() > LAGS + BLOCK && fit.wants(trail.observed(BLOCK, 1))) {
      for (int i = 0; i < SIZE; i++) {
        psi[i] = waiting[slot + i];
      }
      add(psi, trail);
    }
    lift(trail, period, phase, psi);
    for (int i = 0; i < SIZE; i++) {
      waiting[slot + i] = (float) psi[i];
    }
  }

  private void add(double[] psi, Trail trail) {
    double[] phi = new double[BLOCK];
    double squares = 0;
    for (int h = 0; h < BLOCK; h++) {
      double change = trail.value(BLOCK - 1 - h) - trail.value(BLOCK);
      phi[h] = trail.observed(BLOCK - 1 - h, 1) ? change : Double.NaN;
      squares += change * change;
    }
    for (int i = 1; i < EDGES.length; i++) {
      squares += psi[i] * psi[i];
    }
    fit.add(psi, phi, rowWeight.of(squares));
    fit.solveIfDue();
  }

  private static void lift(Trail trail, double period, double turns, double[] psi) {
    double now = trail.value(0);
    int next = 0;
    psi[next++] = 1;
    for (int i = 1; i < EDGES.length; i++) {
      double sum = 0;
      for (int lag = EDGES[i - 1]; lag < EDGES[i]; lag++) {
        sum += trail.value(lag) - now;
      }
      psi[next++] = sum / (EDGES[i] - EDGES[i - 1]);
    }
    for (int i = 0; i < Trail.RATES.length; i++) {
      psi[next++] = trail.average(i) - now;
    }
    double cos = period > 0 ? StrictMath.cos(2 * Math.PI * turns) : 0;
    double sin = period > 0 ? StrictMath.sin(2 * Math.PI * turns) : 0;
    double real = 1;
    double imaginary = 0;
    for (int i = 0; i < HARMONICS; i++) {
      psi[next++] = real * cos - imaginary * sin;
      psi[next++] = real * sin + imaginary * cos;
      real = psi[next - 2];
      imaginary = psi[next - 1];
    }
  }

  /** Writes the change from the newest value at each step ahead. */
  void forecast(Trail trail, double period, double[] path) {
    if (!fit.isSolved()) {
      Arrays.fill(path, 0);
      return;
    }
    Trail ahead = path.length > BLOCK ? trail.copy() : trail;
    double[] psi = new double[SIZE];
    for (int from = 0; from < path.length; from += BLOCK) {
      lift(ahead, period, period > 0 ? phase + from / period : 0, psi);
      double start = from == 0 ? 0 : path[from - 1];
      for (int h = 0; h < Math.min(BLOCK, path.length - from); h++) {
        path[from + h] = start + fit.predict(psi, h);
      }
      for (int h = 0; h < BLOCK && from + BLOCK < path.length; h++) {
        ahead.add(trail.value(0) + path[from + h], false);
      }
    }
  }

  long bytes() {
    return 80 + 4L * waiting.length + fit.bytes();
  }

  State save() {
    return new State()
        .put("fit", fit.save())
        .put("typical", rowWeight.typical)
        .put("waiting", waiting)
        .put("phase", phase);
  }

  void restore(State state) {
    fit.restore(state.getChild("fit"));
    rowWeight.typical = state.getDouble("typical");
    waiting = state.getFloats("waiting");
    phase = state.getDouble("phase");
  }
}
