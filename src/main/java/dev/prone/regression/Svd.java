package dev.prone.regression;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * A compact singular value decomposition. A pivoted QR comes before EJML's iteration, which keeps
 * small values accurate where rows or columns differ greatly in scale.
 *
 * @param values in descending order, as many as the shorter side
 * @param left one vector in each row
 * @param right one vector in each row
 */
record Svd(double[] values, double[][] left, double[][] right) {
  /** Below this share of the largest value, a vector got by division needs cleaning up. */
  private static final double WEAK = 1e-6;

  /** May use up the matrix: a wide one becomes the right vectors, so that none is copied. */
  static Svd consuming(double[][] a) {
    if (!isWide(a)) {
      return direct(a);
    }
    Svd narrow = direct(narrowed(a));
    Matrices.timesInPlace(narrow.left, a);
    for (int k = 0; k < a.length; k++) {
      Matrices.normalise(a[k]);
      if (narrow.values[k] < WEAK * narrow.values[0]) {
        orthonormalise(a, k);
      }
    }
    return new Svd(narrow.values, narrow.left, a);
  }

  /** Right in its values and left vectors only, which for a wide matrix is much cheaper. */
  static Svd leftOf(double[][] a) {
    return direct(isWide(a) ? narrowed(a) : a);
  }

  /** The values alone, in any order, each to within rounding of the largest. */
  static double[] values(double[][] a) {
    return decompose(new DMatrixRMaj(a), false).getSingularValues();
  }

  private static boolean isWide(double[][] a) {
    return Matrices.width(a) > Math.max(256, 4 * a.length);
  }

  private static Svd direct(double[][] a) {
    int count = Math.min(a.length, Matrices.width(a));
    if (count == 0) {
      return new Svd(new double[0], new double[0][], new double[0][]);
    }
    PivotedQr qr = new PivotedQr(Matrices.copy(a), 0);
    double[][] t = qr.triangle();
    double scale = t.length == 0 ? 1 : Math.abs(t[0][0]);
    DMatrixRMaj scaled = new DMatrixRMaj(count, Matrices.width(a));
    for (int i = 0; i < t.length; i++) {
      Matrices.scale(t[i], 1 / scale);
      System.arraycopy(t[i], 0, scaled.data, i * scaled.numCols, scaled.numCols);
    }
    SingularValueDecomposition_F64<DMatrixRMaj> svd = decompose(scaled, true);
    DMatrixRMaj u = svd.getU(null, true);
    DMatrixRMaj v = svd.getV(null, true);
    double[] values = Arrays.copyOf(svd.getSingularValues(), count);
    SingularOps_DDRM.descendingOrder(u, true, values, count, v, true);
    Matrices.scale(values, scale);
    double[][] left = qr.expand(Matrices.transpose(u.get2DData()));
    return new Svd(values, Matrices.transpose(left), qr.unpivot(v.get2DData()));
  }

  private static SingularValueDecomposition_F64<DMatrixRMaj> decompose(
      DMatrixRMaj a, boolean vectors) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(vectors, vectors, true);
    if (!svd.decompose(a)) {
      throw new ArithmeticException("The singular value decomposition did not converge");
    }
    return svd;
  }

  /** A square S with S·Sᵀ = A·Aᵀ, got by folding A's columns as if they were rows. */
  private static double[][] narrowed(double[][] a) {
    FadingSum sum = FadingSum.lasting(new Shape(a.length, 0, false));
    double[] column = new double[a.length];
    double[] none = {};
    for (int j = 0; j < a[0].length; j++) {
      for (int i = 0; i < a.length; i++) {
        column[i] = a[i][j];
      }
      sum.add(column, none, 1);
    }
    return Matrices.transpose(sum.total().asFactor(0).r());
  }

  /**
   * Clears row k of the rows above it, twice if need be. If nothing is left, any other direction
   * serves.
   */
  private static void orthonormalise(double[][] rows, int k) {
    for (int axis = k; !clear(rows, k); axis++) {
      if (clear(rows, k)) {
        return;
      }
      Arrays.fill(rows[k], 0);
      rows[k][axis % rows[k].length] = 1;
    }
  }

  /** Whether enough of the row was left for it to be accurate. */
  private static boolean clear(double[][] rows, int k) {
    for (int i = 0; i < k; i++) {
      Matrices.addScaled(rows[k], -Matrices.dot(rows[k], rows[i]), rows[i], 0, rows[k].length);
    }
    return Matrices.normalise(rows[k]) > 0.5;
  }
}
