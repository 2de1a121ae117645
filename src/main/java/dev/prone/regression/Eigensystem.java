package dev.prone.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.ops.ComplexMath_F64;

/**
 * The eigenpairs of a real matrix, largest modulus first. EJML gives the values but no complex
 * vectors, so the vectors come from inverse iteration on the Hessenberg form.
 *
 * @param real the real part of one vector in each column, of any length
 */
record Eigensystem(List<Complex_F64> values, double[][] real, double[][] imaginary) {
  /**
   * How far the iteration aims beside an eigenvalue. It is more than rounding, so that the copies
   * of a repeated value find different vectors.
   */
  private static final double OFFSET = 1e-14;

  private static final int MAX_ATTEMPTS = 20;

  static Eigensystem of(double[][] matrix) {
    DMatrixRMaj a = new DMatrixRMaj(matrix);
    double scale = Math.max(CommonOps_DDRM.elementMaxAbs(a), Matrices.TINY);
    CommonOps_DDRM.divide(a, scale);
    List<Complex_F64> values = values(a);
    HessenbergSimilarDecomposition_DDRM hessenberg = new HessenbergSimilarDecomposition_DDRM();
    hessenberg.decompose(a);
    double[][] h = hessenberg.getH(null).get2DData();
    Random random = new Random(1);
    double[] start = new double[h.length];
    double[][] real = new double[h.length][];
    double[][] imaginary = new double[h.length][];
    for (int k = 0; k < h.length; k++) {
      Complex_F64 value = values.get(k);
      // Conjugate values take the same start, and so get conjugate vectors.
      if (value.imaginary >= 0) {
        Arrays.setAll(start, i -> random.nextGaussian());
      }
      ComplexRow vector = vector(h, value, start);
      real[k] = vector.re;
      imaginary[k] = vector.im;
    }
    values.forEach(value -> value.setTo(value.real * scale, value.imaginary * scale));
    double[][] q = hessenberg.getQ(null).get2DData();
    return new Eigensystem(
        values,
        Matrices.times(q, Matrices.transpose(real)),
        Matrices.times(q, Matrices.transpose(imaginary)));
  }

  private static List<Complex_F64> values(DMatrixRMaj a) {
    EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(a);
    List<Complex_F64> upper = new ArrayList<>();
    for (int k = 0; k < a.numRows; k++) {
      if (eigen.getEigenvalue(k).imaginary >= 0) {
        upper.add(eigen.getEigenvalue(k));
      }
    }
    upper.sort(Comparator.comparingDouble(Complex_F64::getMagnitude).reversed());
    List<Complex_F64> values = new ArrayList<>();
    for (Complex_F64 value : upper) {
      values.add(value);
      if (value.imaginary > 0) {
        values.add(new Complex_F64(value.real, -value.imaginary));
      }
    }
    return values;
  }

  /** The iteration can cycle on an exact pattern of zeros and ones. Rounding noise breaks that. */
  private static EigenDecomposition_F64<DMatrixRMaj> decompose(DMatrixRMaj a) {
    Random random = new Random(1);
    DMatrixRMaj nudged = a.copy();
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(false, false);
      if (eigen.decompose(nudged.copy())) {
        return eigen;
      }
      double noise = Math.scalb(Math.ulp(1.0), attempt);
      RandomMatrices_DDRM.addUniform(nudged, -noise, noise, random);
    }
    throw new ArithmeticException("The eigenvalues did not converge");
  }

  /** Solves (H − λ)·x = start. One step is best: a second can lose a defective value's vector. */
  private static ComplexRow vector(double[][] h, Complex_F64 value, double[] start) {
    int size = h.length;
    ComplexRow[] rows = new ComplexRow[size];
    for (int i = 0; i < size; i++) {
      rows[i] = new ComplexRow(Arrays.copyOf(h[i], size + 1));
      rows[i].re[i] -= value.real + OFFSET;
      rows[i].im[i] -= value.imaginary;
      rows[i].re[size] = -start[i];
    }
    for (int i = 0; i + 1 < size; i++) {
      if (rows[i + 1].get(i).getMagnitude2() > rows[i].get(i).getMagnitude2()) {
        ComplexRow larger = rows[i + 1];
        rows[i + 1] = rows[i];
        rows[i] = larger;
      }
      rows[i + 1].subtract(quotient(rows[i + 1].get(i), rows[i].get(i)), rows[i], i);
    }
    return backSubstitute(rows);
  }

  /** The x that the triangular rows send to zero once a 1 is appended, to some scale. */
  private static ComplexRow backSubstitute(ComplexRow[] rows) {
    ComplexRow x = new ComplexRow(new double[rows.length + 1]);
    x.re[rows.length] = 1;
    for (int i = rows.length - 1; i >= 0; i--) {
      Complex_F64 entry = quotient(rows[i].dot(x, i + 1), rows[i].get(i));
      x.re[i] = -entry.real;
      x.im[i] = -entry.imaginary;
      if (entry.getMagnitude() > 1) {
        Matrices.fade(x.re, i, 1 / entry.getMagnitude(), Matrices.TINY);
        Matrices.fade(x.im, i, 1 / entry.getMagnitude(), Matrices.TINY);
      }
    }
    return new ComplexRow(Arrays.copyOf(x.re, rows.length), Arrays.copyOf(x.im, rows.length));
  }

  private static Complex_F64 quotient(Complex_F64 value, Complex_F64 pivot) {
    double least = OFFSET * OFFSET;
    Complex_F64 quotient = new Complex_F64();
    ComplexMath_F64.divide(
        value, pivot.getMagnitude() < least ? new Complex_F64(least, 0) : pivot, quotient);
    return quotient;
  }

  private record ComplexRow(double[] re, double[] im) {
    ComplexRow(double[] re) {
      this(re, new double[re.length]);
    }

    Complex_F64 get(int j) {
      return new Complex_F64(re[j], im[j]);
    }

    void subtract(Complex_F64 factor, ComplexRow other, int from) {
      Matrices.addScaled(re, -factor.real, other.re, from, re.length);
      Matrices.addScaled(re, factor.imaginary, other.im, from, re.length);
      Matrices.addScaled(im, -factor.real, other.im, from, re.length);
      Matrices.addScaled(im, -factor.imaginary, other.re, from, re.length);
    }

    Complex_F64 dot(ComplexRow other, int from) {
      return new Complex_F64(
          Matrices.dot(re, other.re, from) - Matrices.dot(im, other.im, from),
          Matrices.dot(re, other.im, from) + Matrices.dot(im, other.re, from));
    }
  }
}
