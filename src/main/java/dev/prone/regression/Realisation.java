package dev.prone.regression;

import static org.ejml.dense.row.CommonOps_DDRM.diag;
import static org.ejml.dense.row.CommonOps_DDRM.divide;
import static org.ejml.dense.row.CommonOps_DDRM.dot;
import static org.ejml.dense.row.CommonOps_DDRM.extract;
import static org.ejml.dense.row.CommonOps_DDRM.extractColumn;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;
import static org.ejml.dense.row.CommonOps_DDRM.pinv;

import dev.prone.support.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * The linear system behind the whitened modes of a regression of the future on the past.
 *
 * <p>Let x be the leading left modes and z the right ones, so that E[z xᵀ] = Σ, and let z⁺ be z one
 * step later. An eigenfunction g = uᵀx of the system has E[z⁺ xᵀ]·u = λ·Σ·u. Past and future share
 * no reading, so noise does not shrink λ, as it does in a regression of x on its last value.
 */
@Internal
public final class Realisation {
  /**
   * A real eigenvalue, or a conjugate pair.
   *
   * @param angle in radians per step, from 0 to π
   * @param damping per step
   * @param ofPast the eigenfunction's real and any imaginary part, as coefficients on Ψ
   * @param ofFuture what each of those predicts, as coefficients on Φ
   * @param squares the sum of squares that it gives Ψ's first observable
   */
  public record Pole(
      double angle, double damping, double[][] ofPast, double[][] ofFuture, double squares) {}

  private final Factor factor;
  private final double[] values;
  private final DMatrixRMaj left;
  private final DMatrixRMaj right;

  private Realisation(Factor factor, SingularModes whitened, int order) {
    this.factor = factor;
    values = Arrays.copyOf(whitened.values(), order);
    left = new DMatrixRMaj(Arrays.copyOf(whitened.left(), order));
    right = new DMatrixRMaj(Arrays.copyOf(whitened.right(), order));
  }

  /**
   * The poles of so many leading modes.
   *
   * @param factor whose test observables are Φ, and then Φ one step later
   * @param whitened of Ψ and Φ alone
   */
  public static List<Pole> poles(Factor factor, SingularModes whitened, int order) {
    return order == 0 ? List.of() : new Realisation(factor, whitened, order).solve();
  }

  private List<Pole> solve() {
    DMatrixRMaj r = new DMatrixRMaj(factor.r());
    int size = right.numCols;
    DMatrixRMaj cross = multTransA(new DMatrixRMaj(factor.c()), r, null);
    divide(cross, factor.weight());
    DMatrixRMaj now = mult(right, rows(cross, 0, size), null);
    DMatrixRMaj later = mult(right, rows(cross, size, 2 * size), null);
    List<Eigenmode> modes = eigenmodes(multTransB(later, left, null));
    DMatrixRMaj functions = mult(realParts(modes), left, null);
    DMatrixRMaj images = multTransB(now, functions, null);

    // The first observable as a sum of the eigenfunctions, with z as the instrument.
    DMatrixRMaj inverse = new DMatrixRMaj(images.numCols, images.numRows);
    pinv(images, inverse);
    DMatrixRMaj loadings = mult(inverse, extractColumn(now, 0, null), null);
    DMatrixRMaj predicted = multTransA(images, right, null);

    List<Pole> poles = new ArrayList<>();
    int from = 0;
    for (Eigenmode mode : modes) {
      int to = from + (mode.imaginary() > 0 ? 2 : 1);
      double angle = Math.abs(StrictMath.atan2(mode.imaginary(), mode.real()));
      DMatrixRMaj part = multTransA(rows(functions, from, to), rows(loadings, from, to), null);
      DMatrixRMaj onData = mult(r, part, null);
      poles.add(
          new Pole(
              angle,
              mode.decay(1),
              rows(functions, from, to).get2DData(),
              rows(predicted, from, to).get2DData(),
              dot(onData, onData)));
      from = to;
    }
    return poles;
  }

  /** Of the K with Σ·K = E[z⁺ xᵀ]; of a conjugate pair, only one. */
  private List<Eigenmode> eigenmodes(DMatrixRMaj shifted) {
    int order = values.length;
    double[][] sigma = diag(values).get2DData();
    Factor system =
        new Factor(sigma, shifted.get2DData(), new double[order], new double[order][order], 1, 1);
    return Solver.eigenmodes(system, Regularisation.NONE).stream()
        .filter(mode -> mode.imaginary() >= 0)
        .toList();
  }

  /** A row for each mode's real part and, of a pair, one for its imaginary part. */
  private static DMatrixRMaj realParts(List<Eigenmode> modes) {
    List<double[]> parts = new ArrayList<>();
    for (Eigenmode mode : modes) {
      parts.add(mode.modeReal());
      if (mode.imaginary() > 0) {
        parts.add(mode.modeImaginary());
      }
    }
    return new DMatrixRMaj(parts.toArray(double[][]::new));
  }

  private static DMatrixRMaj rows(DMatrixRMaj matrix, int from, int to) {
    return extract(matrix, from, to, 0, matrix.numCols);
  }
}
