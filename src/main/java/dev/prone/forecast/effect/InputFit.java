package dev.prone.forecast.effect;

import dev.prone.forecast.effect.Control.Range;
import dev.prone.regression.NormalEquations;
import org.jspecify.annotations.Nullable;

/**
 * The regression of a channel on one {@link Input}. It counts only while it has bettered rows that
 * it had not yet learned, by more than chance would, so an input that means nothing does no harm.
 */
final class InputFit {
  /** In standard errors of the gain: where it begins to count, and where it stops. */
  private static final double PROVEN = 2.3;

  private static final double DISPROVEN = 0.5;

  /** The share of the evidence that outlasts each further stretch of rows. */
  private static final double KEPT = 0.99;

  /** In the knots' range: how far the input may pass it before new knots are laid. */
  private static final double SLACK = 0.25;

  private Range knots = Range.NONE;
  private @Nullable NormalEquations equations;
  private float[] k = {};
  private boolean counts;

  /** Over stretches of rows, the sum of what it took off their errors, and of its squares. */
  private double gains;

  private double squares;

  /** The gain of the stretch that has begun, and how many rows that has. */
  private double gain;

  private int rows;

  /** The mean size of its part in the rows that it has learned, and how many those are. */
  private double signal;

  private long learned;

  InputFit(Input input) {
    restart(input);
    k = presumed(input);
    counts = input.isPresumed();
  }

  /** For restoring one. */
  InputFit() {}

  private static float[] presumed(Input input) {
    float[] presumed = new float[input.size()];
    presumed[0] = input.isPresumed() ? 1 : 0;
    return presumed;
  }

  boolean counts() {
    return counts;
  }

  Range knots() {
    return knots;
  }

  int size() {
    return k.length;
  }

  boolean isOutgrownBy(Input input) {
    Range range = input.range();
    return Math.max(knots.least() - range.least(), range.greatest() - knots.greatest())
        > SLACK * knots.width();
  }

  /** Forgets its rows, and lays its knots over the input's present range. */
  void restart(Input input) {
    knots = input.range();
    equations = null;
  }

  /** 0 for a row that is null. */
  double of(float @Nullable [] row) {
    double sum = 0;
    for (int i = 0; row != null && i < k.length; i++) {
      sum += k[i] * row[i];
    }
    return sum;
  }

  /** Takes what it would have taken off a row's error. A stretch of rows errs much as one. */
  void score(double rowGain, int stretch) {
    gain += rowGain;
    if (++rows >= stretch) {
      gains = KEPT * gains + gain;
      squares = KEPT * KEPT * squares + gain * gain;
      gain = 0;
      rows = 0;
    }
  }

  void add(Input input, float[] row, double target, double weight) {
    signal += (Math.abs(of(row)) - signal) / Effect.span(learned++);
    equations = equations == null ? new NormalEquations(k.length) : equations;
    float root = (float) Math.sqrt(weight);
    float left = root * (float) (target - (input.isPresumed() ? row[0] : 0));
    float[] weighted = new float[row.length];
    for (int i = 0; i < row.length; i++) {
      weighted[i] = root * row[i];
    }
    equations.add(weighted, left, 1);
  }

  /** Solves for the rows so far, which then fade by this half-life. */
  void solve(Input input, double noise, double halfLife) {
    k = presumed(input);
    if (equations != null) {
      double[] solved = equations.solve(input.penalty(noise, signal), halfLife);
      for (int i = 0; i < k.length; i++) {
        k[i] += (float) solved[i];
      }
    }
    counts = input.isPresumed() || gains > (counts ? DISPROVEN : PROVEN) * Math.sqrt(squares);
  }
}
