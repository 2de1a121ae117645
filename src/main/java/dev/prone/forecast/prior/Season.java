package dev.prone.forecast.prior;

import static dev.prone.forecast.prior.Profile.LAST;
import static dev.prone.forecast.prior.Profile.MEDIUM;
import static dev.prone.forecast.prior.Profile.SMOOTH;

import dev.prone.support.FadingMean;

/** How well one cycle's {@link Profile} has forecast a series, and how far off it is now. */
final class Season {
  /** The terms that may be added to a level. The first ones owe nothing to the step ahead. */
  static final int DEPARTURES = 5;

  static final int TERMS = DEPARTURES + 4;

  // The simple forecasts that are scored: the profile's levels, and then these.
  private static final int MEDIUM_AND_LATEST = Profile.LEVELS;
  private static final int MEDIUM_AND_RECENT = Profile.LEVELS + 1;
  private static final int LAST_AND_DRIFT = Profile.LEVELS + 2;
  private static final int NO_SEASON = Profile.LEVELS + 3;
  private static final int SCORED = Profile.LEVELS + 4;

  static final int INPUTS = 2 + 3 * SCORED + DEPARTURES + 3;

  // Cells. First come the simple forecasts' mean errors: the latest, the recent and the usual ones.
  private static final int LATEST = 0;
  private static final int RECENT = SCORED;
  private static final int USUAL = 2 * SCORED;
  private static final int FROM_LAST = 3 * SCORED;
  private static final int DRIFT = FROM_LAST + 1;
  private static final int FROM_MEDIUM = FROM_LAST + 2;
  private static final int RECENTLY_FROM_MEDIUM = FROM_LAST + 3;
  private static final int LONG_FROM_MEDIUM = FROM_LAST + 4;
  private static final int SEEN = FROM_LAST + DEPARTURES;
  private static final int MEAN = SEEN + 1;
  private static final int MEDIUM_NOW = SEEN + 2;
  private static final int SMOOTH_NOW = SEEN + 3;
  private static final int SWING_SQUARE = SEEN + 4;
  private static final int SWING_EXCESS = SEEN + 5;
  private static final int CELLS = SEEN + 6;

  private final double[] cells = new double[CELLS];
  private final transient double[] rates = new double[3];

  /**
   * Takes a value, with the profile's summaries of its step and the period of the shortest season.
   */
  void add(double value, double[] summaries, double period, double shortest) {
    if (Double.isNaN(summaries[LAST])) {
      return;
    }
    double seen = ++cells[SEEN];
    rates[0] = FadingMean.rate(Math.max(3, Math.min(shortest / 4, 30)), seen);
    rates[1] = FadingMean.rate(Math.max(10, Math.min(0.8 * period, 400)), seen);
    rates[2] = FadingMean.rate(Math.max(80, Math.min(12 * period, 1000 + period)), seen);
    for (int level = 0; level < Profile.LEVELS; level++) {
      score(level, value - summaries[level]);
    }
    double fromMedium = value - summaries[MEDIUM];
    double fromLast = value - summaries[LAST];
    cells[MEAN] = seen == 1 ? summaries[MEDIUM] : cells[MEAN];
    score(MEDIUM_AND_LATEST, fromMedium - cells[FROM_MEDIUM]);
    score(MEDIUM_AND_RECENT, fromMedium - cells[RECENTLY_FROM_MEDIUM]);
    score(LAST_AND_DRIFT, fromLast - cells[DRIFT]);
    score(NO_SEASON, value - cells[MEAN] - cells[LONG_FROM_MEDIUM]);

    double cycle = FadingMean.rate(Math.max(8, period), seen);
    cells[FROM_LAST] = fromLast;
    cells[FROM_MEDIUM] = fromMedium;
    FadingMean.add(cells, DRIFT, fromLast, cycle);
    FadingMean.add(
        cells,
        RECENTLY_FROM_MEDIUM,
        fromMedium,
        FadingMean.rate(Math.max(3, Math.min(period / 7, 48)), seen));
    FadingMean.add(cells, LONG_FROM_MEDIUM, fromMedium, cycle);
    FadingMean.add(cells, MEAN, summaries[MEDIUM], cycle);
    double swing = summaries[MEDIUM] - cells[MEAN];
    FadingMean.add(cells, SWING_SQUARE, swing * swing, cycle);
    FadingMean.add(cells, SWING_EXCESS, swing * (fromMedium - cells[LONG_FROM_MEDIUM]), cycle);
    cells[MEDIUM_NOW] = summaries[MEDIUM];
    cells[SMOOTH_NOW] = summaries[SMOOTH];
  }

  private void score(int forecast, double error) {
    for (int span = 0; span < rates.length; span++) {
      FadingMean.add(cells, span * SCORED + forecast, Math.abs(error), rates[span]);
    }
  }

  boolean isKnown() {
    return cells[SEEN] > 0;
  }

  /** The usual error of the medium mean. */
  double error() {
    return cells[USUAL + MEDIUM];
  }

  /**
   * About how far off the better of its simple forecasts will be; infinite while that is unknown.
   */
  double leastError() {
    return cells[SEEN] < 4
        ? Double.POSITIVE_INFINITY
        : 0.7 * Math.min(error(), cells[USUAL + LAST]) + 0.3 * cells[RECENT + LAST];
  }

  void describe(Origin origin, double period, double usualStep, Inputs inputs) {
    if (!isKnown()) {
      inputs.zeros(INPUTS);
      return;
    }
    double least = origin.negligible;
    double usual = error() + least;
    inputs.ratio(period, 4, 0.3);
    inputs.ratio(Math.min(40, 1 + cells[SEEN] / period), 0.5, 0.6);
    for (int forecast = 0; forecast < SCORED; forecast++) {
      if (forecast == MEDIUM) {
        inputs.ratio(cells[LATEST + forecast] + least, usual, 0.8);
        inputs.ratio(cells[RECENT + forecast] + least, usual, 1);
        inputs.ratio(usual, origin.deviation, 0.8);
      } else {
        double times = forecast < Profile.LEVELS ? 4 : 1.5;
        inputs.ratio(
            cells[LATEST + forecast] + least, cells[LATEST + MEDIUM] + least, times * 0.35);
        inputs.ratio(cells[RECENT + forecast] + least, cells[RECENT + MEDIUM] + least, times * 0.6);
        inputs.ratio(cells[USUAL + forecast] + least, usual, times);
      }
    }
    for (int i = 0; i < DEPARTURES; i++) {
      inputs.put(cells[FROM_LAST + i] / usual);
    }
    inputs.ratio(cells[USUAL + MEDIUM_AND_LATEST] + least, usualStep + least, 2);
    inputs.put(cells[DRIFT] / (cells[USUAL + LAST_AND_DRIFT] + least));
    inputs.put(2 * cells[SWING_EXCESS] / (cells[SWING_SQUARE] + usual * usual));
  }

  /**
   * Writes the {@link #TERMS} of a step ahead, from the profile's summaries of it.
   *
   * @param cycles how many whole ones lie between the step and the first of its phase
   * @param floor from which the series' size is measured, for what grows in proportion
   */
  void terms(
      double[] summaries, double cycles, double floor, Origin origin, double[] into, int at) {
    System.arraycopy(cells, FROM_LAST, into, at, DEPARTURES);
    double size = cells[MEAN] - floor + 0.05 * origin.deviation;
    double growth = limit((cells[LONG_FROM_MEDIUM] + cycles * cells[DRIFT]) / size);
    double gain =
        limit(cells[RECENTLY_FROM_MEDIUM] / (cells[MEDIUM_NOW] - floor + 0.3 * origin.deviation));
    into[at + DEPARTURES] = cycles * cells[DRIFT];
    into[at + DEPARTURES + 1] = growth * (summaries[MEDIUM] - cells[MEAN]);
    into[at + DEPARTURES + 2] = gain * (summaries[MEDIUM] - cells[MEDIUM_NOW]);
    into[at + DEPARTURES + 3] = summaries[SMOOTH] - cells[SMOOTH_NOW];
  }

  private static double limit(double share) {
    return share < -1 ? -1 : share > 1.5 ? 1.5 : share;
  }

  /** How far a step's phase lies from the middle of the cycle. */
  double swing(double[] summaries) {
    return isKnown() ? summaries[MEDIUM] - cells[MEAN] : 0;
  }
}
