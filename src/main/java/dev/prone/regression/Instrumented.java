package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Two-stage least squares. Noise in Ψ(X) shrinks K towards zero, which looks like damping. An
 * instrument Z, such as an earlier state, shares the signal but not that noise, so solving ZᵀΨK ≈
 * ZᵀΦ has no such bias.
 */
@Internal
public final class Instrumented {
  private Instrumented() {}

  /**
   * A factor whose least-squares solution is the instrumented K, with the errors that this K leaves
   * on the data. So ranks, ridges, sparsity and modes work on it as on any other.
   *
   * @param plain of the rows Ψ and Φ
   * @param instrumented of the rows Z, and Ψ followed by Φ
   */
  public static Factor factor(Factor plain, Factor instrumented) {
    int trial = plain.r().length;
    int test = plain.residualSquares().length;
    double[][] both = instrumented.c();
    Factor projected =
        Factor.of(
            columns(both, 0, trial),
            columns(both, trial, trial + test),
            false,
            1,
            instrumented.pairs());
    Projection projection = Projection.numerical(projected);
    if (projection.rank() == 0) {
      return plain;
    }
    double[][] c = Matrices.times(plain.r(), projection.solve(projection.project(projected.c())));

    double[][] misfit = Matrices.copy(c);
    double[] squares = plain.residualSquares().clone();
    for (int i = 0; i < trial; i++) {
      Matrices.addScaled(misfit[i], -1, plain.c()[i], 0, test);
      Matrices.addSquares(squares, misfit[i], 0, test);
    }
    double[][] leftover = plain.residualFactor();
    if (leftover != null) {
      leftover =
          Factor.of(Stream.of(leftover, misfit).flatMap(Stream::of).toArray(double[][]::new), 1, 0)
              .r();
    }
    return new Factor(plain.r(), c, squares, leftover, plain.weight(), plain.pairs());
  }

  private static double[][] columns(double[][] rows, int from, int to) {
    return Stream.of(rows).map(row -> Arrays.copyOfRange(row, from, to)).toArray(double[][]::new);
  }
}
