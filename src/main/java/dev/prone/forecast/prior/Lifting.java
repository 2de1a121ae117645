package dev.prone.forecast.prior;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Periods;
import dev.prone.forecast.history.Series;
import java.util.Arrays;

/**
 * The fixed dictionary Ψ of one series, and the statistics by which the {@link Prior} weighs it.
 * Each observable is a simple forecast of a step ahead, as a change from the present value. First
 * come the <em>levels</em>, of which a forecast takes a weighted mean, and then the <em>terms</em>
 * that it may add.
 *
 * <p>All that is kept here follows from the history, and can be rebuilt from it. The prior's
 * weights belong to this very dictionary, so any change to it needs a new training.
 */
public final class Lifting {
  private static final int SEASONS = 2;

  // Where each part of Ψ begins. The short season comes before the long one.
  public static final int PROFILES = Levels.COUNT;
  public static final int LEVELS = PROFILES + SEASONS * Profile.LEVELS;
  public static final int SLOPES = LEVELS + SEASONS * Season.TERMS;
  public static final int OBSERVABLES = SLOPES + Levels.SLOPES;

  public static final int ORIGIN_INPUTS =
      Levels.INPUTS + Moves.INPUTS + SEASONS * Season.INPUTS + 1;
  public static final int STEP_INPUTS =
      SEASONS * (Profile.LEVELS + Season.TERMS - Season.DEPARTURES + 5) + 2 + 3 + 5;

  /** In deviations. */
  private static final double NEGLIGIBLE = 0.004;

  /**
   * A step's unit is how far the series tends to move, or so many of a season's errors if that is
   * less.
   */
  private static final double SEASONAL_UNIT = 1.3;

  /** A period that moves by less than this share is the same season, better known. */
  private static final double SAME_SEASON = 0.02;

  private final Levels levels = new Levels();
  private final Moves moves = new Moves();
  private final Periods periods = new Periods();
  private final Profile[] profiles = new Profile[SEASONS];
  private final Season[] seasons = new Season[SEASONS];
  private final transient double[] summaries = new double[Profile.SUMMARIES];

  public Lifting() {
    Arrays.setAll(profiles, this::newProfile);
    Arrays.setAll(seasons, s -> new Season());
  }

  /**
   * With the periods of a series' whole history, and so ready to {@link #follow} it from earlier.
   */
  public static Lifting withPeriodsOf(Series series) {
    Lifting lifting = new Lifting();
    lifting.periods.searchAll(series);
    Arrays.setAll(lifting.profiles, lifting::newProfile);
    return lifting;
  }

  private double period(int season) {
    return season == 0 ? periods.shorter() : periods.longer();
  }

  private Profile newProfile(int season) {
    return new Profile(period(season), periods);
  }

  /** Takes the series' present step, and looks for new periods when that is due. */
  public void add(Series series, int horizon) {
    periods.update(series);
    if (profiles[0].period() != period(0) || profiles[1].period() != period(1)) {
      for (int s = 0; s < SEASONS; s++) {
        double before = profiles[s].period();
        profiles[s] = newProfile(s);
        if (Math.abs(period(s) - before) > SAME_SEASON * before) {
          relearn(s, series);
        }
      }
    }
    follow(series, horizon);
  }

  private void relearn(int season, Series series) {
    seasons[season] = new Season();
    long steps =
        (long) Math.min((double) series.now(), Math.min(History.EXACT, 100 + 4 * period(season)));
    for (long back = steps; back > 0; back--) {
      followSeason(season, series.before(back), 1);
    }
  }

  /** Takes the series' present step. */
  public void follow(Series series, int horizon) {
    if (series.isObserved(0)) {
      levels.add(series.back(0));
      moves.add(series, series.back(0));
    }
    for (int s = 0; s < SEASONS; s++) {
      followSeason(s, series, horizon);
    }
  }

  private void followSeason(int season, Series series, int horizon) {
    if (period(season) > 0) {
      profiles[season].advance(series, horizon);
      if (series.isObserved(0)) {
        profiles[season].read(series, 0, summaries);
        seasons[season].add(series.back(0), summaries, period(season), period(0));
      }
    }
  }

  /** Whether the series has shown enough to be lifted. */
  public boolean isReady() {
    return levels.seen() > 4 && levels.hasMoved();
  }

  /** The series' present value, or else its latest. */
  public double value(Series series) {
    return Double.isNaN(series.back(0)) ? levels.latest() : series.back(0);
  }

  public double least() {
    return levels.least();
  }

  public double greatest() {
    return levels.greatest();
  }

  /** By how much values that were equal may differ, as the history holds floats. */
  public double rounding() {
    return 1e-5 * (greatest() - least());
  }

  public Periods periods() {
    return periods;
  }

  /** Lifts the series' present, with a row for each of these steps ahead. It must be ready. */
  public Rows lift(Series series, int[] steps) {
    Rows rows = Rows.ofThread(steps.length);
    Origin origin = rows.origin;
    origin.value = value(series);
    origin.deviation = levels.deviation();
    origin.negligible = NEGLIGIBLE * origin.deviation;

    Inputs inputs = rows.inputs.begin(rows.originInputs[0]);
    levels.lift(series, origin, inputs);
    moves.describe(series, origin, inputs);
    for (int s = 0; s < SEASONS; s++) {
      seasons[s].describe(origin, period(s), moves.usualStep(), inputs);
    }
    double shorter = seasons[0].error() + origin.negligible;
    inputs.ratio(
        seasons[1].isKnown() ? seasons[1].error() + origin.negligible : shorter, shorter, 3);
    inputs.end();

    for (int row = 0; row < steps.length; row++) {
      liftStep(series, steps[row], rows, row);
    }
    return rows;
  }

  private void liftStep(Series series, int step, Rows rows, int row) {
    Origin origin = rows.origin;
    double unit = moves.within(step);
    double[] observables = rows.observables;
    Inputs inputs = rows.inputs.begin(rows.stepInputs[row]);
    System.arraycopy(origin.levels, 0, observables, 0, Levels.COUNT);
    for (int s = 0; s < SEASONS; s++) {
      boolean seen = liftSeason(series, step, s, rows);
      unit = seen ? Math.min(unit, SEASONAL_UNIT * seasons[s].leastError()) : unit;
      rows.seen[row] = s == 0 ? seen : rows.seen[row];
    }
    if (rows.seen[row] && step > period(0) && period(1) > 0) {
      observables[PROFILES + Profile.CROSSED] += longChangeOverShortCycles(series, step, rows);
    }
    for (int slope = 0; slope < Levels.SLOPES; slope++) {
      observables[SLOPES + slope] = origin.slopes[slope] * Levels.reach(slope, step);
    }
    unit += 2 * origin.negligible;
    rows.units[row] = unit;
    float[] psi = rows.psi[row];
    double perUnit = 1 / unit;
    for (int i = 0; i < LEVELS; i++) {
      psi[i] = (float) ((observables[i] - origin.value) * perUnit);
    }
    for (int i = LEVELS; i < OBSERVABLES; i++) {
      psi[i] = (float) (observables[i] * perUnit);
    }
    describe(psi, unit / origin.deviation, inputs);
    inputs.ratio(step, 12, 0.6);
    inputs.put(2.0 / step);
    inputs.ratio(step, Math.min(levels.seen(), 4000), 0.3);
    inputs.ratio(unit, origin.deviation, 0.8);
    inputs.ratio(moves.within(step) + origin.negligible, unit, 1);
    inputs.end();
  }

  /**
   * The short season repeats its first cycle ahead, where the long one knows each from the next.
   */
  private double longChangeOverShortCycles(Series series, int step, Rows rows) {
    profiles[1].read(series, profiles[0].firstOfItsPhase(series.calendar(), step), summaries);
    double change = rows.summaries[1][Profile.MEDIUM] - summaries[Profile.MEDIUM];
    return Double.isNaN(change) ? 0 : change;
  }

  /** Tells whether the step's phase has been seen. If not, the shorter season stands in. */
  private boolean liftSeason(Series series, int step, int s, Rows rows) {
    double[] summary = rows.summaries[s];
    double[] observables = rows.observables;
    int at = PROFILES + s * Profile.LEVELS;
    int terms = LEVELS + s * Season.TERMS;
    double period = period(s);
    Arrays.fill(observables, terms, terms + Season.TERMS, 0);
    if (period > 0) {
      profiles[s].read(series, step, summary);
    }
    if (period == 0 || Double.isNaN(summary[Profile.LAST])) {
      for (int i = 0; i < Profile.LEVELS; i++) {
        observables[at + i] = s == 0 ? rows.origin.value : observables[PROFILES + i];
      }
      rows.inputs.zeros(4);
      return false;
    }
    System.arraycopy(summary, 0, observables, at, Profile.LEVELS);
    Season season = seasons[s];
    Origin origin = rows.origin;
    if (season.isKnown()) {
      double floor = Math.min(levels.least(), series.zero());
      season.terms(summary, Math.floor((step - 0.5) / period), floor, origin, observables, terms);
    }
    double error = season.error() + origin.negligible;
    double spread = summary[Profile.SPREAD] + origin.negligible;
    rows.inputs.put(Double.isNaN(spread) ? 0.5 : 1);
    rows.inputs.ratio(Double.isNaN(spread) ? error : spread, error, 0.8);
    rows.inputs.put(season.swing(summary) / origin.deviation);
    rows.inputs.ratio(step, period, 0.4);
    return true;
  }

  /** The profiles are told by how they differ, which matters more than where they all lie. */
  private static void describe(float[] psi, double deviationsPerUnit, Inputs inputs) {
    for (int s = 0; s < SEASONS; s++) {
      int at = PROFILES + s * Profile.LEVELS;
      int terms = LEVELS + s * Season.TERMS;
      float medium = psi[at + Profile.MEDIUM];
      for (int i = 0; i < Profile.LEVELS; i++) {
        inputs.put(i == Profile.MEDIUM ? medium * deviationsPerUnit : 2 * (psi[at + i] - medium));
      }
      for (int i = Season.DEPARTURES; i < Season.TERMS; i++) {
        inputs.put(psi[terms + i]);
      }
      inputs.put(medium + psi[terms + Season.DEPARTURES - 2]);
    }
    inputs.put(psi[PROFILES + Profile.LEVELS + Profile.MEDIUM] - psi[PROFILES + Profile.MEDIUM]);
    inputs.put(psi[PROFILES + Profile.MEDIUM] - psi[PROFILES - 1]);
    for (int slope = 0; slope < Levels.SLOPES; slope += 2) {
      inputs.put(psi[SLOPES + slope]);
    }
  }
}
