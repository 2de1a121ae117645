package dev.prone.forecast.automatic;

import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Ablation;
import dev.prone.regression.Memory;
import dev.prone.regression.NormalEquations;
import org.jspecify.annotations.Nullable;

/**
 * The paper's regression on what the prior leaves, for one channel and one {@link Band} of steps
 * ahead. Ψ holds how far some simple forecasts lie from the prior's median, and Φ is how far the
 * target did. Both are in units of the prior's spread, which weighs the rows, and a ridge holds the
 * correction near 0 until the Gram and cross matrices say otherwise.
 */
final class Correction {
  /** Among the prior's observables: the present value, means, a median, and the seasons' levels. */
  private static final int[] LEVELS = {0, 1, 4, 6, 10, 14, 17, 18, 20, 21, 23, 25};

  /** The same of its terms: the departures from the seasons, and a slope. */
  private static final int[] TERMS = {30, 31, 39, 40, 48};

  /** Then come the latest step, two members' forecasts and a constant. */
  static final int SIZE = LEVELS.length + TERMS.length + 4;

  private static final double PRECISION = 200;
  private static final double HALF_LIFE = 3000;
  private static final int SOLVE_EVERY = 256;

  /** In spreads: no observable is larger, so that no one row sets the fit. */
  private static final float SATURATION = 10;

  /**
   * In spreads, where Huber's loss turns from squared to absolute: for rows that err all alike, and
   * for independent ones. One event spans many of the former, and must count for less in each.
   */
  private static final double LEAST_HUBER = 0.4;

  private static final double GREATEST_HUBER = 1.5;

  /** In the mean squared size of Ψ. */
  private static final double REACH = 4;

  private @Nullable NormalEquations equations;
  private float[] k = {};

  /** The squared size of Ψ up to which K holds. */
  private float known;

  /**
   * Writes Ψ. All is in the unit of the prior's row.
   *
   * @param others the latest step, and two members' forecasts or NaN
   */
  static void lift(float[] prior, float median, float spread, float[] others, float[] psi) {
    int next = 0;
    for (int level : LEVELS) {
      psi[next++] = prior[level] - median;
    }
    for (int term : TERMS) {
      psi[next++] = prior[term];
    }
    psi[next++] = Float.isNaN(others[0]) ? 0 : others[0];
    psi[next++] = Float.isNaN(others[1]) ? 0 : others[1] - median;
    psi[next++] = Float.isNaN(others[2]) ? 0 : others[2] - median;
    for (int i = 0; i < next; i++) {
      psi[i] /= spread + Math.abs(psi[i]) * (1 / SATURATION);
    }
    psi[next] = 1;
  }

  /** In spreads. It fades for a row far larger than those that were learned, as at a rare peak. */
  float of(float[] psi) {
    float sum = 0;
    float squares = 0;
    for (int i = 0; i < k.length; i++) {
      sum += k[i] * psi[i];
      squares += psi[i] * psi[i];
    }
    float familiar = squares > known ? known / squares : 1;
    return sum * familiar * familiar;
  }

  /** Learns a row by one step of Newton's method for Huber's loss. */
  void add(float[] psi, double phi, Band.Sampling sampling, Settings settings) {
    if (!Ablation.CORRECTION.isOn()) {
      return;
    }
    equations = equations == null ? new NormalEquations(SIZE) : equations;
    double fitted = of(psi);
    double huber = LEAST_HUBER + (GREATEST_HUBER - LEAST_HUBER) * sampling.independent();
    // About the share of the errors that lie within that.
    double within = 0.26 + 0.36 * huber;
    double target = fitted + Math.max(-huber, Math.min(huber, phi - fitted)) / within;
    equations.add(psi, (float) target, sampling.independent());
    if (equations.isDue(settings.refreshEvery().orElse(SOLVE_EVERY))) {
      double halfLife =
          settings.memory().map(memory -> halfLife(memory) / sampling.stride()).orElse(HALF_LIFE);
      double[] solved = equations.solve(PRECISION, halfLife);
      known = (float) (REACH * equations.meanSquare());
      k = new float[SIZE];
      for (int i = 0; i < SIZE; i++) {
        k[i] = (float) solved[i];
      }
    }
  }

  /** In steps. */
  static double halfLife(Memory memory) {
    if (memory instanceof Memory.HalfLife halfLife) {
      return halfLife.pairs();
    }
    return memory instanceof Memory.Window window ? window.pairs() / 2.0 : Double.POSITIVE_INFINITY;
  }
}
