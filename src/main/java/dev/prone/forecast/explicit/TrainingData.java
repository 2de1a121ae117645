package dev.prone.forecast.explicit;

import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Reach;

/** What an explicit forecaster keeps of its pairs: the pairs themselves at first, then moments. */
sealed interface TrainingData permits WarmUp, Regression, PodRegression {
  /** What its origins are to be lifted with. */
  Observables observables();

  /**
   * Adds the pair from {@code start} to {@code end}, whose trial row is {@code psi}.
   *
   * @param interval the time between them if a rate of change is learned; otherwise NaN
   */
  void add(LiftedWindow start, double[] psi, LiftedWindow end, double weight, double interval);

  long pairs();

  /** Takes settings with the same observables. */
  void adjust(Settings settings);

  /** The model for a scheduled refresh. */
  Model refresh(Settings settings, long number, double step, Reach reach);

  /** The model of every pair so far. Changes nothing. */
  Model preview(Settings settings, long number, double step, Reach reach);
}
