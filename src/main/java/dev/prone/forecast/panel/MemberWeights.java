package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * The weights that would lately have served best: those, not negative and summing to 1, with the
 * least discounted squared error. Member 0 repeats the last value.
 */
final class MemberWeights {
  private static final double MEMORY = 1000;

  /** While young, it forgets this many times faster than a plain mean would. */
  private static final double YOUNG = 3;

  /** Counting each member's own error a little more spreads the weight over near equals. */
  private static final double SPREAD = 0.05;

  /** An event that every member missed by more than this many mean squares counts for less. */
  private static final double CLIP = 16;

  /** The share of the error that picking weights gains by luck, for one independent sample. */
  private static final double LUCK = 0.5;

  private static final int REWEIGH_EVERY = 16;
  private static final int TRUSTED_AFTER = 4;

  /** The mean products of the members' errors, as a packed lower triangle. */
  private final double[] products;

  private final double[] weights;

  /** The share of the weights that is believed; the rest goes to the last value. */
  private double belief;

  private long scored;
  private BlendGuard guard = new BlendGuard();

  MemberWeights(int members) {
    products = new double[members * (members + 1) / 2];
    weights = new double[members];
    weights[0] = 1;
  }

  /**
   * Takes the members' errors in one forecast.
   *
   * @param overlap how many forecasts in a row share much the same error
   */
  void add(double[] errors, double emphasis, int overlap) {
    scored++;
    guard.add(blended(errors), errors[0]);
    double rate = Math.max(1 / MEMORY, YOUNG / (scored + YOUNG - 1));
    double share = rate * emphasis * discount(errors);
    for (int i = 0, at = 0; i < errors.length; i++) {
      double error = share * errors[i];
      for (int j = 0; j <= i; j++, at++) {
        products[at] = (1 - rate) * products[at] + error * errors[j];
      }
    }
    if (scored % Math.min(REWEIGH_EVERY, 1 + scored / 16) == 0) {
      reweigh(SPREAD + YOUNG / scored);
      double error = error();
      guard.expect(error);
      double gain = product(0, 0) - error;
      belief = gain > 0 ? Math.max(0, 1 - LUCK * overlap * rate * error / gain) : 0;
    }
  }

  BlendGuard guard() {
    return guard;
  }

  private double blended(double[] errors) {
    double sum = 0;
    for (int m = 0; m < errors.length; m++) {
      sum += weights[m] * errors[m];
    }
    return belief * sum + (1 - belief) * errors[0];
  }

  private double discount(double[] errors) {
    double least = Double.MAX_VALUE;
    double best = Double.MAX_VALUE;
    for (int m = 0, diagonal = 0; m < errors.length; m++, diagonal += m + 1) {
      double square = errors[m] * errors[m];
      least = square < least ? square : least;
      best = products[diagonal] < best ? products[diagonal] : best;
    }
    return best > 0 && least > CLIP * best ? CLIP * best / least : 1;
  }

  private double product(int i, int j) {
    return products[packed(i, j)];
  }

  private static int packed(int i, int j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
  }

  /** The mean product of one member's error with that of the blend. */
  private double withBlend(int member) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += product(member, j) * weights[j];
    }
    return sum;
  }

  private double error() {
    double sum = 0;
    for (int m = 0; m < weights.length; m++) {
      sum += weights[m] * withBlend(m);
    }
    return Math.max(0, sum);
  }

  /** Moves weight from the member that helps least to the one that gains most by it, in turns. */
  private void reweigh(double spread) {
    double[] slopes = new double[weights.length];
    for (int m = 0; m < slopes.length; m++) {
      slopes[m] = withBlend(m) + spread * product(m, m) * weights[m];
    }
    for (int turn = 0; turn < slopes.length; turn++) {
      int from = worst(slopes);
      int to = partner(from, slopes, spread);
      if (to == from) {
        return;
      }
      double moved = Math.min(weights[from], (slopes[from] - slopes[to]) / curve(from, to, spread));
      weights[from] -= moved;
      weights[to] += moved;
      for (int m = 0; m < slopes.length; m++) {
        slopes[m] += moved * (product(m, to) - product(m, from));
      }
      slopes[to] += moved * spread * product(to, to);
      slopes[from] -= moved * spread * product(from, from);
    }
  }

  private int worst(double[] slopes) {
    int worst = -1;
    for (int m = 0; m < slopes.length; m++) {
      worst = weights[m] > 0 && (worst < 0 || slopes[m] > slopes[worst]) ? m : worst;
    }
    return worst;
  }

  private int partner(int from, double[] slopes, double spread) {
    int partner = from;
    double most = 0;
    for (int m = 0; m < slopes.length; m++) {
      double fall = slopes[from] - slopes[m];
      double gain = fall > 0 ? fall * (fall / curve(from, m, spread)) : 0;
      if (gain > most) {
        most = gain;
        partner = m;
      }
    }
    return partner;
  }

  private double curve(int i, int j, double spread) {
    return (1 + spread) * (product(i, i) + product(j, j)) - 2 * product(i, j);
  }

  boolean isTrusted() {
    return scored >= TRUSTED_AFTER;
  }

  long scored() {
    return scored;
  }

  double of(int member) {
    return belief * weights[member] + (member == 0 ? 1 - belief : 0);
  }

  long bytes() {
    return 104 + 8L * (products.length + weights.length);
  }

  State save() {
    return new State()
        .put("products", products)
        .put("weights", weights)
        .put("belief", belief)
        .put("scored", scored)
        .put("slump", guard.save());
  }

  /**
   * With each member's place among those stored, or -1 for a new one. That has so far forecast no
   * change, so its record is that of the last value. The weight of one that has gone is dealt anew.
   */
  static MemberWeights restore(int[] places, State state) {
    MemberWeights restored = new MemberWeights(places.length);
    double[] products = state.getDoubles("products");
    double[] left = state.getDoubles("weights").clone();
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j <= i; j++) {
        restored.products[packed(i, j)] =
            products[packed(Math.max(0, places[i]), Math.max(0, places[j]))];
      }
      if (places[i] >= 0) {
        restored.weights[i] = left[places[i]];
        left[places[i]] = 0;
      }
    }
    restored.belief = state.getDouble("belief");
    restored.scored = state.getLong("scored");
    restored.guard = BlendGuard.restore(state.getDoubles("slump"));
    double orphaned = Arrays.stream(left).sum();
    if (orphaned > 0) {
      restored.weights[0] += orphaned;
      restored.reweigh(SPREAD + YOUNG / restored.scored);
    }
    return restored;
  }
}
