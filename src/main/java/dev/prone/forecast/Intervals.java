package dev.prone.forecast;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * One channel's intervals, calibrated online for each rung.
 *
 * <p>A half-width is a weighted sum of three signs of trouble: the rung's mean error, that error
 * scaled by how restless the channel is just now, and the size of the forecast change. A miss
 * raises the weights and a hit lowers them, each by its share of the width, in steps that cancel at
 * the coverage wanted. That is adaptive conformal inference on the logarithm of the width, and it
 * also evens out coverage between calm and restless times.
 */
final class Intervals {
  private static final int FIRST_ERRORS = 4;
  private static final double ERROR_RATE = 0.02;
  private static final double UNREST_RATE = 0.15;
  private static final double GAIN = 0.1;
  private static final double LEAST_WEIGHT = 0.02;
  private static final double MOST_WEIGHT = 100;

  /** No error counts for more than this many usual ones. */
  private static final double CLIP = 8;

  private static final int COUNT = 0;
  private static final int STEADY = 1;
  private static final int RESTLESS = 2;
  private static final int MOVING = 3;
  private static final float[] FRESH = {0, 0.6f, 0.4f, 0.05f};

  private double[] meanErrors = {};

  /** By rung: the errors seen, and the three weights. */
  private float[] cells = {};

  private double latestError;

  /** The half-width, in mean errors, that holds this share of logistic errors: a first guess. */
  static double spreadFor(double coverage) {
    return StrictMath.log((1 + coverage) / (1 - coverage)) / StrictMath.log(4);
  }

  void resize(int rungs) {
    int before = meanErrors.length;
    meanErrors = Arrays.copyOf(meanErrors, rungs);
    cells = Arrays.copyOf(cells, FRESH.length * rungs);
    for (int rung = before; rung < rungs; rung++) {
      System.arraycopy(FRESH, 0, cells, FRESH.length * rung, FRESH.length);
    }
  }

  /** The last few one-step errors over their longer mean. */
  double unrest() {
    return meanErrors[0] > 0 ? latestError / meanErrors[0] : 1;
  }

  /** Takes the size of an error into its rung's mean. */
  void addError(int rung, double error, double usualMove) {
    float count = ++cells[FRESH.length * rung + COUNT];
    double mean = meanErrors[rung];
    double typical = Math.max(mean, usualMove);
    double clipped = count == 1 || typical == 0 ? error : Math.min(error, CLIP * typical);
    double youngRate = 2.0 / (count + 1);
    meanErrors[rung] = mean + Math.max(ERROR_RATE, youngRate) * (clipped - mean);
    if (rung == 0) {
      latestError += Math.max(UNREST_RATE, youngRate) * (clipped - latestError);
    }
  }

  /**
   * Corrects a rung's weights by how one of its intervals fared.
   *
   * @param excess 1 for a miss or 0 for a hit, less the share that is meant to miss
   */
  void correct(int rung, double excess, double unrest, double increment) {
    int at = FRESH.length * rung;
    double steady = cells[at + STEADY] * meanErrors[rung];
    double restless = cells[at + RESTLESS] * meanErrors[rung] * unrest;
    double moving = cells[at + MOVING] * Math.abs(increment);
    double total = steady + restless + moving;
    if (total > Double.MIN_NORMAL) {
      // Far steps hear of their misses late and in runs, so they are corrected more gently.
      double step = GAIN * excess / (total * Math.sqrt(1 + rung / 4.0));
      grow(at + STEADY, step * steady);
      grow(at + RESTLESS, step * restless);
      grow(at + MOVING, step * moving);
    }
  }

  private void grow(int cell, double logarithm) {
    double weight = cells[cell] * (1 + logarithm * (1 + logarithm / 2));
    cells[cell] =
        (float)
            (weight < LEAST_WEIGHT ? LEAST_WEIGHT : weight > MOST_WEIGHT ? MOST_WEIGHT : weight);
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
    int rung = 0;
    for (int step = 1; step <= path.length; step++) {
      if (step == Rungs.step(rung)) {
        int at = FRESH.length * rung;
        if (cells[at + COUNT] >= FIRST_ERRORS) {
          double fromErrors =
              meanErrors[rung] * (cells[at + STEADY] + cells[at + RESTLESS] * unrest);
          known = spread * (fromErrors + cells[at + MOVING] * Math.abs(path[step - 1] - origin));
          knownStep = step;
        }
        rung++;
      }
      widths[step - 1] = step == knownStep ? known : known * Math.sqrt((double) step / knownStep);
    }
    return widths;
  }

  State save() {
    return new State().put("means", meanErrors).put("cells", cells).put("latest", latestError);
  }

  static Intervals restore(State state) {
    Intervals intervals = new Intervals();
    intervals.meanErrors = state.getDoubles("means");
    intervals.cells = state.getFloats("cells");
    intervals.latestError = state.getDouble("latest");
    return intervals;
  }
}
