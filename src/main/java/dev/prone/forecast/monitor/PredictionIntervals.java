package dev.prone.forecast.monitor;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * One channel's intervals, calibrated online for each lead.
 *
 * <p>A half-width is a weighted sum of three signs of trouble: the lead's mean error, that error
 * scaled by how restless the channel is just now, and the size of the forecast change. A miss
 * raises the weights and a hit lowers them, each by its share of the width, in steps that cancel at
 * the coverage wanted. That is adaptive conformal inference on the logarithm of the width, and it
 * also evens out coverage between calm and restless times.
 */
final class PredictionIntervals {
  private static final int FIRST_ERRORS = 4;
  private static final double ERROR_RATE = 0.005;
  private static final double UNREST_RATE = 0.2;
  private static final double GAIN = 0.06;

  /** The gain has halved by this lead: far steps hear of their misses late and in runs. */
  private static final int HALF_GAIN = 6;

  /** The rate has halved by this one: their errors overlap, so each tells less. */
  private static final int HALF_RATE = 16;

  private static final double[] GAINS = ScoredHorizons.fading(GAIN, HALF_GAIN);
  private static final double[] RATES = ScoredHorizons.fading(ERROR_RATE, HALF_RATE);

  /** Ties and stuck values hit for long spells, which must not use up the width. */
  private static final double LEAST_WEIGHT = 0.05;

  private static final double MAX_WEIGHT = 100;

  /** In mean errors. */
  private static final double MAX_SWEEP = 8;

  /** No error counts for more than this many usual ones. */
  private static final double CLIP = 8;

  /** Nor for less than this part of a usual move, which is what a pending forecast resolves. */
  private static final double RESOLUTION = 1e-7;

  private static final int COUNT = 0;
  private static final int STEADY = 1;
  private static final int RESTLESS = 2;
  private static final int MOVING = 3;
  private static final int PER_LEAD = 4;
  private static final float[] FRESH = {0, 0.6f, 0.35f, 0.15f};

  private double[] meanErrors = {};

  /** By lead: the errors seen, and the three weights. */
  private float[] cells = {};

  private double latestError;

  /** The half-width, in mean errors, that holds this share of logistic errors: a first guess. */
  static double spreadFor(double coverage) {
    return StrictMath.log((1 + coverage) / (1 - coverage)) / StrictMath.log(4);
  }

  void resize(int leads) {
    int before = meanErrors.length;
    meanErrors = Arrays.copyOf(meanErrors, leads);
    cells = Arrays.copyOf(cells, PER_LEAD * leads);
    for (int lead = before; lead < leads; lead++) {
      System.arraycopy(FRESH, 0, cells, PER_LEAD * lead, PER_LEAD);
    }
  }

  /** The last few one-step errors over their longer mean. */
  double unrest() {
    return meanErrors[0] > 0 ? latestError / meanErrors[0] : 1;
  }

  /** Takes the size of an error into its lead's mean. */
  void addError(int lead, double error, double usualMove) {
    float count = ++cells[PER_LEAD * lead + COUNT];
    double mean = meanErrors[lead];
    double typical = mean > usualMove ? mean : usualMove;
    double most = count == 1 ? Double.MAX_VALUE : CLIP * typical;
    double counted = (error < most || typical == 0 ? error : most) + RESOLUTION * usualMove;
    // A young model's errors fall fast, so its first ones are soon forgotten.
    double rate = count * RATES[lead] < 3 ? 3 / (count + 2.0) : RATES[lead];
    meanErrors[lead] = mean + rate * (counted - mean);
    if (lead == 0) {
      latestError += Math.max(UNREST_RATE, rate) * (counted - latestError);
    }
  }

  /**
   * Corrects a lead's weights by how one of its intervals fared.
   *
   * @param excess 1 for a miss or 0 for a hit, less the share that is meant to miss
   */
  void correct(int lead, double excess, double unrest, double increment) {
    int at = PER_LEAD * lead;
    double steady = cells[at + STEADY] * meanErrors[lead];
    double restless = cells[at + RESTLESS] * meanErrors[lead] * unrest;
    double moving = cells[at + MOVING] * sweep(lead, increment);
    double total = steady + restless + moving;
    if (total > Double.MIN_NORMAL) {
      double step = GAINS[lead] * excess / total;
      grow(at + STEADY, step * steady);
      grow(at + RESTLESS, step * restless);
      grow(at + MOVING, step * moving);
    }
  }

  /** The size of a forecast change; bounded, as a good model's changes dwarf its errors. */
  private double sweep(int lead, double increment) {
    double most = MAX_SWEEP * meanErrors[lead];
    return Math.abs(increment) < most ? Math.abs(increment) : most;
  }

  private void grow(int cell, double logarithm) {
    double weight = cells[cell] * (1 + logarithm * (1 + logarithm / 2));
    if (weight >= LEAST_WEIGHT && weight <= MAX_WEIGHT) {
      cells[cell] = (float) weight;
    }
  }

  /**
   * The half-widths around a path, by step ahead. A step with no errors of its own widens the one
   * before it as a random walk would; NaN if there is none.
   */
  double[] halfWidths(double origin, double[] path, double spread) {
    double[] widths = new double[path.length];
    double unrest = unrest();
    double known = Double.NaN;
    int knownStep = 1;
    int lead = 0;
    for (int step = 1; step <= path.length; step++) {
      if (step == ScoredHorizons.step(lead)) {
        int at = PER_LEAD * lead;
        if (cells[at + COUNT] >= FIRST_ERRORS) {
          double fromErrors =
              meanErrors[lead] * (cells[at + STEADY] + cells[at + RESTLESS] * unrest);
          known = spread * (fromErrors + cells[at + MOVING] * sweep(lead, path[step - 1] - origin));
          knownStep = step;
        }
        lead++;
      }
      widths[step - 1] = step == knownStep ? known : known * Math.sqrt((double) step / knownStep);
    }
    return widths;
  }

  State save() {
    return new State().put("means", meanErrors).put("cells", cells).put("latest", latestError);
  }

  static PredictionIntervals restore(State state) {
    PredictionIntervals intervals = new PredictionIntervals();
    intervals.meanErrors = state.getDoubles("means");
    intervals.cells = state.getFloats("cells");
    intervals.latestError = state.getDouble("latest");
    return intervals;
  }
}
