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
    FadingSum secondStage = FadingSum.lasting(new Shape(trial, test, false));
    for (double[] row : instrumented.c()) {
      secondStage.add(Arrays.copyOf(row, trial), Arrays.copyOfRange(row, trial, trial + test), 1);
    }
    Factor projected = secondStage.total().asFactor(instrumented.pairs());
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
    return new Factor(
        plain.r(),
        c,
        squares,
        leftover == null ? null : stacked(leftover, misfit),
        plain.weight(),
        plain.pairs());
  }

  private static double[][] stacked(double[][] triangle, double[][] more) {
    FadingSum sum = FadingSum.lasting(new Shape(triangle.length, 0, false));
    Stream.concat(Arrays.stream(triangle), Arrays.stream(more))
        .forEach(row -> sum.add(row, new double[0], 1));
    return sum.total().asFactor(0).r();
  }
}
