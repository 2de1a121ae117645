package dev.prone.forecast.monitor;

import java.util.Arrays;

/** One channel's mean absolute error at each lead, and how its last few errors compare. */
final class MeanErrors {
  private static final int FIRST_ERRORS = 4;
  private static final double UNREST_RATE = 0.2;

  /** Far errors overlap, so each tells less. */
  private static final double[] RATES = ScoredHorizons.fading(0.003, 16);

  /** A young model's errors fall fast, so only the latest one in this many of them is kept. */
  private static final double YOUNG_FORGETTING = 5;

  /** Added to that number at first; half as much after {@link #INFANT_ERRORS}. */
  private static final double INFANT_FORGETTING = 15;

  private static final double INFANT_ERRORS = 150;

  /** No error counts for more than this many usual ones. */
  private static final double CLIP = 8;

  /** Nor for less than this part of a usual move, which is what a pending forecast resolves. */
  private static final double RESOLUTION = 1e-7;

  private double[] means = {};
  private float[] counts = {};
  private double latest;

  void resize(int leads) {
    means = Arrays.copyOf(means, leads);
    counts = Arrays.copyOf(counts, leads);
  }

  void add(int lead, double size, double usualMove) {
    float count = ++counts[lead];
    double mean = means[lead];
    double typical = mean > usualMove ? mean : usualMove;
    double most = count == 1 ? Double.MAX_VALUE : CLIP * typical;
    double counted = (size < most || typical == 0 ? size : most) + RESOLUTION * usualMove;
    double rate = count * RATES[lead] < YOUNG_FORGETTING ? youngRate(count) : RATES[lead];
    means[lead] = mean + rate * (counted - mean);
    if (lead == 0) {
      latest += (rate > UNREST_RATE ? rate : UNREST_RATE) * (counted - latest);
    }
  }

  private static double youngRate(double count) {
    // Forgetting f gives a rate of f / (count + f - 1), here with one division.
    double maturity = 1 + count * count * (1 / (INFANT_ERRORS * INFANT_ERRORS));
    double forgetting = YOUNG_FORGETTING * maturity + INFANT_FORGETTING;
    return forgetting / ((count - 1) * maturity + forgetting);
  }

  /** The last few one-step errors over their longer mean. */
  double unrest() {
    return means[0] > 0 ? latest / means[0] : 1;
  }

  /** NaN while the lead has had too few errors. */
  double at(int lead) {
    return counts[lead] >= FIRST_ERRORS ? means[lead] : Double.NaN;
  }

  /**
   * Fills in the mean error of each step ahead. Steps between leads are interpolated. Past the last
   * lead that has errors they grow as a random walk's would, and before the first they are NaN.
   */
  void byStep(double[] into) {
    double known = Double.NaN;
    int knownStep = 0;
    // The near leads are the steps themselves.
    int near = Math.min(ScoredHorizons.NEAR, Math.min(means.length, into.length));
    while (knownStep < near && counts[knownStep] >= FIRST_ERRORS) {
      known = into[knownStep] = means[knownStep];
      knownStep++;
    }
    for (int lead = knownStep;
        lead < means.length && ScoredHorizons.step(lead) <= into.length;
        lead++) {
      if (counts[lead] >= FIRST_ERRORS) {
        int step = ScoredHorizons.step(lead);
        for (int between = knownStep + 1; between < step; between++) {
          into[between - 1] =
              known + (means[lead] - known) * (between - knownStep) / (step - knownStep);
        }
        known = means[lead];
        knownStep = step;
        into[step - 1] = known;
      }
    }
    for (int step = knownStep + 1; step <= into.length; step++) {
      into[step - 1] = known * Math.sqrt((double) step / knownStep);
    }
  }
}
