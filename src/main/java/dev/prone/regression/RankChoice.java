package dev.prone.regression;

import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Truncates √W·Ψ as asked, and finds the rank past which added directions stop mattering.
 *
 * @param known the suggested rank, where truncating has already found it
 */
record RankChoice(Projection kept, OptionalInt known) {
  /** The last singular modes are negligible while together they hold this share of the energy. */
  private static final double NEGLIGIBLE_ENERGY = 1e-4;

  /** The share by which the squared training error may grow unnoticed. */
  private static final double UNNOTICED_ERROR = 0.005;

  /** A fall by this factor is a gap, and a cut there may add this share to the squared error. */
  private static final double GAP = 10;

  private static final double ERROR_FOR_A_GAP = 0.25;

  /** Up to this rank an SVD is cheap enough to make for a mere suggestion. */
  private static final int SMALL = 24;

  static RankChoice of(Factor factor, int rank) {
    Projection all = Projection.numerical(factor);
    if (rank == Regularisation.NUMERICAL_RANK || all.rank() == 0) {
      return new RankChoice(all, OptionalInt.empty());
    }
    double[][] directions = Svd.leftOf(all.t()).left();
    Svd spectrum = Svd.leftOf(all.project(factor.c()));
    int suggested = suggest(Matrices.times(directions, energy(spectrum)), spectrum, factor);
    int wanted = rank == Regularisation.AUTO_RANK ? suggested : Math.min(rank, all.rank());
    Projection kept =
        wanted == factor.r().length ? all : all.restrictedTo(Arrays.copyOf(directions, wanted));
    return new RankChoice(kept, OptionalInt.of(suggested));
  }

  /**
   * The suggested rank, given the SVD of H. If an SVD of √W·Ψ would be most of the refresh, a
   * pivoted QR orders the directions instead, nearly as well.
   */
  int suggested(Svd spectrum, Factor factor) {
    if (known.isPresent()) {
      return known.getAsInt();
    }
    double[][] energy = energy(spectrum);
    double[][] gains =
        kept.rank() <= Math.max(SMALL, 2 * spectrum.values().length)
            ? Matrices.times(Svd.leftOf(kept.t()).left(), energy)
            : new PivotedQr(Matrices.copy(kept.t()), 0).project(energy);
    return suggest(gains, spectrum, factor);
  }

  /** LΛ^½, which holds as much along any direction as H does, and is narrow. */
  private static double[][] energy(Svd spectrum) {
    return Matrices.transpose(
        Matrices.scaleRows(Matrices.copy(spectrum.left()), spectrum.values()));
  }

  /**
   * Drops the last directions that fit only noise, and then those that together explain no more
   * than the negligible modes hold, or than would be noticed beside the error.
   *
   * @param gains for each direction in turn, a row whose square is what it explains
   */
  private static int suggest(double[][] gains, Svd spectrum, Factor factor) {
    double[] explained = Arrays.stream(gains).mapToDouble(row -> Matrices.dot(row, row)).toArray();
    double error = Arrays.stream(factor.residualSquares()).sum();
    int rank = aboveChance(explained, error / Math.max(1, factor.pairs() - explained.length));
    double allowed = negligible(spectrum.values()) + UNNOTICED_ERROR * error;
    while (rank > 1 && explained[rank - 1] <= allowed) {
      allowed -= explained[--rank];
    }
    return atGap(spectrum.values(), explained, rank, error);
  }

  /** The first plain gap in the singular values, unless the directions past it matter a lot. */
  private static int atGap(double[] values, double[] explained, int rank, double error) {
    int found = rank;
    double lost = 0;
    for (int k = rank - 1; k >= 1 && lost + explained[k] <= ERROR_FOR_A_GAP * error; k--) {
      lost += explained[k];
      found = k < values.length && values[k - 1] >= GAP * values[k] ? k : found;
    }
    return found;
  }

  /** Mallows's Cp: the rank that explains most, once each direction has paid for its chance. */
  private static int aboveChance(double[] explained, double byChance) {
    int best = explained.length;
    double surplus = 0;
    for (int rank = explained.length - 1; rank >= 1; rank--) {
      surplus += explained[rank] - 2 * byChance;
      if (surplus <= 0) {
        best = rank;
        surplus = 0;
      }
    }
    return best;
  }

  /** The first mode is left out of the whole, as it is often a mean that dwarfs the dynamics. */
  private static double negligible(double[] values) {
    double allowed = NEGLIGIBLE_ENERGY * Matrices.dot(values, values, 1);
    double tail = 0;
    for (int k = values.length - 1; k > 0 && tail + values[k] * values[k] <= allowed; k--) {
      tail += values[k] * values[k];
    }
    return tail;
  }
}
