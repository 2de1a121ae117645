package dev.prone.forecast;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * How the members of one channel have fared at one step ahead, and the weights that would have
 * served best: those, not negative and summing to 1, with the least discounted squared error.
 */
final class LeadScore {
  /** A far lead follows only so many forecasts at once. */
  private static final int MOST_WAITING = 32;

  private static final double MEMORY = 600;

  /** While young, the score forgets this many times faster than a plain mean would. */
  private static final double YOUNG = 3;

  /** Counting each member's own error a little more spreads the weight over near equals. */
  private static final double SPREAD = 0.03;

  private static final double YSPREAD = 1;
  private static final double CLIP = 16;

  private static final int REWEIGH_EVERY = 8;
  private static final int TRUSTED_AFTER = 4;

  private final int lead;
  private final int members;
  private final int every;

  /** A ring of the scaled values at waiting origins; NaN where none waits. */
  private double[] origins;

  /** For each waiting origin, the change that each member forecast. */
  private float[] changes;

  /** The mean products of the members' errors, as a packed lower triangle. */
  private double[] products;

  private double[] weights;
  private long scored;

  LeadScore(int lead, int members) {
    this.lead = lead;
    this.members = members;
    every = (lead + MOST_WAITING - 1) / MOST_WAITING;
    origins = new double[(lead + every - 1) / every];
    changes = new float[origins.length * members];
    products = new double[members * (members + 1) / 2];
    weights = new double[members];
    weights[0] = 1;
    interrupt();
  }

  void interrupt() {
    Arrays.fill(origins, Double.NaN);
  }

  private int slot(long clock) {
    if (every == 1) {
      return (int) (clock % origins.length);
    }
    return clock % every == 0 ? (int) (clock / every % origins.length) : -1;
  }

  void record(long clock, double origin, double[][] paths) {
    int slot = slot(clock);
    if (slot >= 0) {
      origins[slot] = origin;
      for (int m = 0; m < members; m++) {
        changes[slot * members + m] = (float) paths[m][lead - 1];
      }
    }
  }

  /** Scores the forecast that was made for this step, unless the value is NaN. */
  void score(long clock, double value, double emphasis, double[] errors) {
    int slot = clock < lead ? -1 : slot(clock - lead);
    if (slot < 0) {
      return;
    }
    float change = (float) (value - origins[slot]);
    origins[slot] = Double.NaN;
    if (Float.isNaN(change)) {
      return;
    }
    double least = Double.POSITIVE_INFINITY;
    double usual = Double.POSITIVE_INFINITY;
    for (int m = 0; m < members; m++) {
      errors[m] = (double) changes[slot * members + m] - change;
      least = Math.min(least, errors[m] * errors[m]);
      usual = Math.min(usual, product(m, m));
    }
    scored++;
    double rate = Math.max(1 / MEMORY, YOUNG / (scored + YOUNG - 1));
    // An event that every member missed by far says little about which is best.
    double share = usual > 0 && least > CLIP * usual ? CLIP * usual / least : 1;
    for (int i = 0, at = 0; i < members; i++) {
      double error = rate * share * emphasis * errors[i];
      for (int j = 0; j <= i; j++, at++) {
        products[at] = (1 - rate) * products[at] + error * errors[j];
      }
    }
    if (scored % REWEIGH_EVERY == 0 || scored < 4 * REWEIGH_EVERY) {
      reweigh(errors);
    }
  }

  private double product(int i, int j) {
    return i >= j ? products[i * (i + 1) / 2 + j] : products[j * (j + 1) / 2 + i];
  }

  /** Moves weight from the member that helps least to the one that helps most, a few times. */
  private void reweigh(double[] slopes) {
    double spread = SPREAD + YSPREAD / scored;
    for (int i = 0; i < members; i++) {
      slopes[i] = spread * product(i, i) * weights[i];
      for (int j = 0; j < members; j++) {
        slopes[i] += product(i, j) * weights[j];
      }
    }
    for (int move = 0; move < members; move++) {
      int best = 0;
      int worst = -1;
      for (int m = 0; m < members; m++) {
        best = slopes[m] < slopes[best] ? m : best;
        worst = weights[m] > 0 && (worst < 0 || slopes[m] > slopes[worst]) ? m : worst;
      }
      best = partner(worst, slopes, spread, best);
      double curve = curve(best, worst, spread);
      if (best == worst || !(curve > 0)) {
        return;
      }
      double moved = Math.min(weights[worst], (slopes[worst] - slopes[best]) / curve);
      weights[worst] -= moved;
      weights[best] += moved;
      for (int m = 0; m < members; m++) {
        slopes[m] += moved * (product(m, best) - product(m, worst));
      }
      slopes[best] += moved * spread * product(best, best);
      slopes[worst] -= moved * spread * product(worst, worst);
    }
  }

  private int partner(int from, double[] slopes, double spread, int best) {
    double most = 0;
    for (int m = 0; m < members; m++) {
      double fall = slopes[from] - slopes[m];
      if (fall > 0) {
        double gain = fall * fall / curve(m, from, spread);
        if (gain > most) {
          most = gain;
          best = m;
        }
      }
    }
    return best;
  }

  private double curve(int i, int j, double spread) {
    return (1 + spread) * (product(i, i) + product(j, j)) - 2 * product(i, j);
  }

  int lead() {
    return lead;
  }

  boolean isTrusted() {
    return scored >= TRUSTED_AFTER;
  }

  /** Shared, not copied. */
  double[] weights() {
    return weights;
  }

  long bytes() {
    return 120 + 8L * (origins.length + products.length + members) + 4L * changes.length;
  }

  State save() {
    return new State()
        .put("origins", origins)
        .put("changes", changes)
        .put("products", products)
        .put("weights", weights)
        .put("scored", scored);
  }

  void restore(State state) {
    origins = state.getDoubles("origins");
    changes = state.getFloats("changes");
    products = state.getDoubles("products");
    weights = state.getDoubles("weights");
    scored = state.getLong("scored");
  }
}
