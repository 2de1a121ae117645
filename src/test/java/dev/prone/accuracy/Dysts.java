package dev.prone.accuracy;

import dev.prone.Needs;
import java.util.List;
import java.util.stream.IntStream;

/** One channel of each of 131 chaotic systems: learn 1,001 points, and forecast the other 199. */
public final class Dysts {
  /** Of N-BEATS, the best of the 16 published models. */
  public static final double PUBLISHED = 67.7;

  private static final int LEARNED = 1001;

  private Dysts() {}

  /** The median over the systems of the symmetric mean absolute percentage error. */
  public static double score(Contender.Entry entry) {
    Series all = Series.undated(Needs.recording("dysts/univariate-100.csv.gz"));
    double[] errors =
        IntStream.range(0, all.channels().size())
            .mapToDouble(c -> smape(entry, all.only(c)))
            .sorted()
            .toArray();
    return (errors[(errors.length - 1) / 2] + errors[errors.length / 2]) / 2;
  }

  private static double smape(Contender.Entry entry, Series system) {
    int horizon = system.rows().length - LEARNED;
    Contender contender = entry.start(system.channels(), horizon, List.of());
    IntStream.range(0, LEARNED).forEach(row -> contender.accept(system.reading(row)));
    double[] path = contender.values()[0];
    double sum = 0;
    for (int h = 0; h < horizon; h++) {
      double actual = system.rows()[LEARNED + h][0];
      sum += Math.abs(path[h] - actual) / (Math.abs(path[h]) + Math.abs(actual));
    }
    return 200 * sum / horizon;
  }
}
