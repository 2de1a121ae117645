package dev.prone.examples;

import dev.prone.forecast.Learner;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The paper's study of a field: the five-step error on the snapshots after those learned. */
record RankStudy(double[][] snapshots, int learned) {
  private static final int AHEAD = 5;

  /** Leaves the learner at the last of the ranks. */
  double[] errors(Learner learner, int[] ranks) {
    return Arrays.stream(ranks)
        .mapToDouble(
            rank -> {
              learner.reconfigure(learner.settings().withRank(rank));
              return error(learner.model().orElseThrow()::next);
            })
        .toArray();
  }

  /** Each held-out snapshot is forecast from the true one five steps before it. */
  double error(UnaryOperator<double[]> step) {
    double[][] forecasts =
        Arrays.stream(snapshots, learned - AHEAD, snapshots.length - AHEAD)
            .map(origin -> Trajectories.iterate(step, origin, AHEAD)[AHEAD])
            .toArray(double[][]::new);
    return Scores.relativeSquaredError(
        Arrays.copyOfRange(snapshots, learned, snapshots.length), forecasts);
  }
}
