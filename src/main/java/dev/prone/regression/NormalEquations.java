package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * G = ΨᵀΨ and A = ΨᵀΦ for one test observable, solved under a ridge. A ridge this strong needs
 * neither the square-root form nor doubles, which take six times the memory.
 */
@Internal
public final class NormalEquations {
  /** A matrix that is added to G. */
  public interface Penalty {
    double at(int row, int column);
  }

  /** Added to the diagonal in proportion, so that the floats' errors leave G positive definite. */
  private static final double ROUNDING = 1e-5;

  private int size;

  /** Each row of G up to its diagonal, and then A. */
  private float[] sums;

  /** The rows that still count, and how many independent rows they are worth. */
  private double rows;

  private double worth;
  private long added;
  private long solvedAt;

  /** For restoring one. */
  NormalEquations() {
    this(0);
  }

  public NormalEquations(int size) {
    this.size = size;
    sums = new float[size * (size + 3) / 2];
  }

  /** Adds a row, which is worth less than 1 if its error is much like that of its neighbours. */
  public void add(float[] psi, float phi, double independent) {
    int at = 0;
    // Two rows of G at a time, as the rows are too short for the loop over one to pay.
    int first = size % 2;
    if (first == 1) {
      sums[at++] += psi[0] * psi[0];
    }
    for (int i = first; i < size; at += 2 * i + 3, i += 2) {
      float upper = psi[i];
      float lower = psi[i + 1];
      int below = at + i + 1;
      for (int j = 0; j <= i; j++) {
        float value = psi[j];
        sums[at + j] += upper * value;
        sums[below + j] += lower * value;
      }
      sums[below + i + 1] += lower * lower;
    }
    for (int i = 0; i < size; i++) {
      sums[at + i] += phi * psi[i];
    }
    rows++;
    worth += independent;
    added++;
  }

  /** Whether the rows have grown by an eighth, or by this many, since they were last solved. */
  public boolean isDue(int every) {
    return added - solvedAt >= Math.min(every, Math.max(1, solvedAt / 8));
  }

  private void fade(double factor) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] *= (float) factor;
    }
    rows *= factor;
    worth *= factor;
  }

  /**
   * K, from rows whose errors are of about unit size.
   *
   * @param precision one over the variance that each coefficient is expected to have
   * @param halfLife in rows, by which they fade once they have been used
   */
  public double[] solve(double precision, double halfLife) {
    double ridge = precision * rows / worth;
    return solve((i, j) -> i == j ? ridge : 0, halfLife);
  }

  /** The same under any penalty. */
  public double[] solve(Penalty penalty, double halfLife) {
    DMatrixRMaj gram = new DMatrixRMaj(size, size);
    DMatrixRMaj cross = new DMatrixRMaj(size, 1);
    for (int i = 0, at = 0; i < size; i++) {
      for (int j = 0; j <= i; j++, at++) {
        double sum = sums[at] * (i == j ? 1 + ROUNDING : 1) + penalty.at(i, j);
        gram.unsafe_set(i, j, sum);
        gram.unsafe_set(j, i, sum);
      }
      cross.set(i, sums[sums.length - size + i]);
    }
    fade(StrictMath.pow(0.5, (added - solvedAt) / halfLife));
    solvedAt = added;
    LinearSolverDense<DMatrixRMaj> cholesky = LinearSolverFactory_DDRM.chol(size);
    if (!cholesky.setA(gram)) {
      return new double[size];
    }
    DMatrixRMaj k = new DMatrixRMaj(size, 1);
    cholesky.solve(cross, k);
    return k.data;
  }

  /** Of the rows of Ψ, as vectors. */
  public double meanSquare() {
    return IntStream.range(0, size).mapToDouble(i -> sums[i * (i + 3) / 2]).sum() / rows;
  }
}
