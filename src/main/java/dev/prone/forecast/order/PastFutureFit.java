package dev.prone.forecast.order;

import dev.prone.regression.Factor;
import dev.prone.regression.Memory;
import dev.prone.regression.Moments;
import dev.prone.regression.Regularisation;
import dev.prone.regression.SingularModes;
import dev.prone.regression.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The paper's regression with the past as Ψ and the future as Φ, whitened on both sides. Its
 * singular values are then the canonical correlations of past and future.
 *
 * <p>All channels add rows to one factor, so a cycle that several share counts once, and the size
 * of the factor does not depend on their number.
 *
 * @param factor with the columns of {@link LagRows}
 * @param chance the largest singular value that noise is likely to give
 */
record PastFutureFit(
    Stretch stretch, List<LagRows> channels, Factor factor, SingularModes modes, double chance) {
  /** The longest reach is this part of a stretch, and each next one a third as long. */
  private static final int VALUES_PER_REACH = 5;

  private static final int MIN_REACH = 12;

  /** The rows that are sampled over all channels lie between these. */
  private static final int FEWEST_ROWS = 320;

  private static final int MOST_ROWS = 1280;

  private static final int MIN_ROWS_PER_BLOCK = 3;
  private static final int MIN_ROWS_PER_CHANNEL = 64;

  /** Noise of this part of the signal is assumed, or periodic rounding would count as patterns. */
  private static final double NOISE_FLOOR = 1e-3;

  /** These two were set by simulation, so that noise passes in under one fit of a thousand. */
  private static final double CHANCE_FACTOR = 2.9;

  private static final double FEW_ROWS_FACTOR = 4.5;

  /** Among few events, this many may fall at equal distances by luck. */
  private static final double COINCIDENCES = 5;

  private static final double[] NONE = {};

  /**
   * The clearest fit of the highest order. A long reach tells slow cycles apart, and a short one
   * has a lower level of chance.
   */
  static Optional<PastFutureFit> best(List<Stretch> stretches) {
    List<PastFutureFit> fits = new ArrayList<>();
    for (Stretch stretch : stretches) {
      int shortest = Math.min(MIN_REACH, 1 + stretch.length() / (4 * VALUES_PER_REACH));
      for (int reach = stretch.length() / VALUES_PER_REACH; reach >= shortest; reach /= 3) {
        of(stretch, reach).ifPresent(fits::add);
      }
    }
    return fits.stream()
        .max(
            Comparator.comparingInt(PastFutureFit::order)
                .thenComparingDouble(PastFutureFit::margin));
  }

  /**
   * Empty if there are too few rows.
   *
   * @param reach how far past and future each extend from an origin
   */
  static Optional<PastFutureFit> of(Stretch stretch, int reach) {
    int[] edges = LagRows.edges(reach);
    int blocks = edges.length - 1;
    // With more rows than this, chance would depend mostly on their overlap.
    int rows = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, blocks * stretch.length() / reach));
    int each = Math.max(MIN_ROWS_PER_CHANNEL, rows / Math.max(1, stretch.channels().size()));
    List<LagRows> channels =
        stretch.channels().stream()
            .filter(ScaledSeries::hasRuns)
            .map(series -> LagRows.sample(series, edges, each))
            .filter(sample -> sample.size() > 0)
            .toList();
    return channels.stream().mapToInt(LagRows::size).sum() < MIN_ROWS_PER_BLOCK * blocks
        ? Optional.empty()
        : Optional.of(solve(stretch, channels, blocks, reach));
  }

  private static PastFutureFit solve(
      Stretch stretch, List<LagRows> channels, int blocks, int reach) {
    Moments pairs = new Moments(blocks, 2 * blocks, Memory.FOREVER);
    Moments futures = new Moments(blocks, 0, Memory.FOREVER);
    double[] row = new double[blocks];
    double squares = 0;
    for (LagRows channel : channels) {
      for (int i = 0; i < channel.size(); i++) {
        pairs.add(channel.past().get(i), channel.future().get(i), 1);
        System.arraycopy(channel.future().get(i), 0, row, 0, blocks);
        futures.add(row, NONE, 1);
      }
      squares += channel.size() * channel.series().variance();
    }
    for (int b = 0; b < blocks; b++) {
      Arrays.fill(row, 0);
      row[b] = NOISE_FLOOR * Math.sqrt(squares);
      pairs.add(row, new double[2 * blocks], 1);
      futures.add(row, NONE, 1);
    }
    pairs.settle();
    futures.settle();
    Factor factor = pairs.factor();
    SingularModes modes =
        Solver.whitened(firstColumns(factor, blocks), Regularisation.NONE, futures.factor());
    return new PastFutureFit(stretch, channels, factor, modes, chance(channels, blocks, reach));
  }

  private static Factor firstColumns(Factor factor, int count) {
    return new Factor(
        factor.r(),
        Arrays.stream(factor.c()).map(row -> Arrays.copyOf(row, count)).toArray(double[][]::new),
        Arrays.copyOf(factor.residualSquares(), count),
        null,
        factor.weight(),
        factor.pairs());
  }

  /**
   * Chance correlations grow as the root of columns over rows. Rows that overlap are not
   * independent, which adds the reach over the origins. More channels do not lessen that part,
   * because they may be copies of each other.
   */
  private static double chance(List<LagRows> channels, int blocks, int reach) {
    double rows = 0;
    double origins = 0;
    double squares = 0;
    double fourthPowers = 0;
    for (LagRows channel : channels) {
      rows += channel.size();
      origins = Math.max(origins, channel.origins());
      squares += channel.series().squares();
      fourthPowers += channel.series().fourthPowers();
    }
    double events = squares * squares / fourthPowers;
    double ratio = reach / origins + blocks / rows;
    double level =
        StrictMath.tanh(CHANCE_FACTOR * Math.sqrt(ratio) + FEW_ROWS_FACTOR * ratio * ratio);
    return 1 - (1 - level) * Math.max(0, 1 - COINCIDENCES / events);
  }

  /** In descending order, and never above 1 by rounding. */
  List<Double> predictability() {
    return Arrays.stream(modes.values()).map(value -> Math.min(1, value)).boxed().toList();
  }

  /** How far the values that count, together, are above chance. */
  private double margin() {
    return predictability().stream().limit(order()).mapToDouble(PastFutureFit::fisher).sum()
        - fisher(chance);
  }

  /** The scale on which a correlation's error does not depend on its size. */
  private static double fisher(double correlation) {
    return StrictMath.log((1 + correlation) / (1 - correlation)) / 2;
  }

  int order() {
    return (int) predictability().stream().filter(value -> value > chance).count();
  }
}
