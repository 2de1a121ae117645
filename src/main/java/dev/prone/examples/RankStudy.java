package dev.prone.examples;

import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The paper's study of a field: by rank, the five-step error on the snapshots after those learned.
 */
final class RankStudy {
  private static final int AHEAD = 5;

  /** With no truncation. */
  final Model model;

  /** Those that were asked for, and the suggested one. */
  final int[] ranks;

  final double[] errors;

  private final double[][] snapshots;
  private final int learned;

  RankStudy(double[][] snapshots, int learned, Learner learner, int... wanted) {
    this.snapshots = snapshots;
    this.learned = learned;
    model = learner.model().orElseThrow();
    int most = model.singularValues().length;
    ranks =
        IntStream.concat(Arrays.stream(wanted), IntStream.of(suggested()))
            .filter(rank -> rank <= most)
            .distinct()
            .sorted()
            .toArray();
    errors = errors(learner);
  }

  static List<Reading> readings(double[][] snapshots, int count) {
    List<String> channels = Snapshot.numbered(snapshots[0].length);
    return Arrays.stream(snapshots, 0, count).map(row -> new Reading(null, channels, row)).toList();
  }

  int suggested() {
    return model.solution().suggestedRank();
  }

  /** At each of the ranks, and leaves the learner at the last. */
  double[] errors(Learner learner) {
    double[] found = new double[ranks.length];
    for (int i = 0; i < ranks.length; i++) {
      learner.reconfigure(learner.settings().withRank(ranks[i]));
      found[i] = error(learner.model().orElseThrow()::next);
    }
    return found;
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

  /** With the errors of principal components beside its own, unless there are none. */
  Plot plot(String field, double... components) {
    Plot plot = new Plot(field + ": the error falls with the singular values", 2, 600, 460);
    double[] tried = Arrays.stream(ranks).asDoubleStream().toArray();
    Chart error =
        falling(plot, errors, components).dotted("Five-step error", Chart.ORANGE, tried, errors);
    if (components.length > 0) {
      error.dotted("With principal components", Chart.BLUE, tried, components);
    }
    double[] values = Arrays.copyOf(model.singularValues(), ranks[ranks.length - 1]);
    falling(plot, values)
        .dotted("Singular values", Chart.BLUE, Chart.evenly(1, 1, values.length), values);
    return plot;
  }

  private Chart falling(Plot plot, double[]... shown) {
    DoubleSummaryStatistics range =
        Stream.of(shown)
            .flatMapToDouble(Arrays::stream)
            .filter(v -> v > 0 && Double.isFinite(v))
            .summaryStatistics();
    return plot.panel("", "rank", "")
        .logarithmic(range.getMin() / 3, 3 * range.getMax())
        .mark("suggested rank", suggested());
  }
}
