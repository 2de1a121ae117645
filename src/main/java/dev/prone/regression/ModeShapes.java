package dev.prone.regression;

import dev.prone.support.Internal;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The Koopman modes ξ that go with eigenmodes g: the prediction KᵀΨ(x) is Σ g(x)·ξ. */
@Internal
public final class ModeShapes {
  private ModeShapes() {}

  /**
   * For each eigenmode, the real and then the imaginary part of its shape over K's columns. The two
   * of a conjugate pair share the array of their real part.
   */
  public static double[][][] of(List<Eigenmode> modes, double[][] k) {
    if (modes.isEmpty()) {
      return new double[0][][];
    }
    // A conjugate pair spans what its real and imaginary parts do, so all can stay real.
    double[][] parts = new double[modes.size()][];
    Arrays.setAll(
        parts,
        m -> closesPair(modes, m) ? modes.get(m - 1).modeImaginary() : modes.get(m).modeReal());
    DMatrixRMaj functions = new DMatrixRMaj(Matrices.transpose(parts));
    DMatrixRMaj inverse = new DMatrixRMaj(modes.size(), k.length);
    CommonOps_DDRM.pinv(functions, inverse);
    double[][] fields = Matrices.times(inverse.get2DData(), k);
    double[][][] shapes = new double[modes.size()][][];
    for (int m = 0; m < shapes.length; m++) {
      if (closesPair(modes, m)) {
        // a·Re g + b·Im g is g·(a − ib)/2 and its conjugate.
        Matrices.scale(fields[m - 1], 0.5);
        Matrices.scale(fields[m], 0.5);
        shapes[m] = new double[][] {fields[m - 1], fields[m]};
        Matrices.addScaled(shapes[m - 1][1], -1, fields[m], 0, fields[m].length);
      } else {
        shapes[m] = new double[][] {fields[m], new double[fields[m].length]};
      }
    }
    return shapes;
  }

  private static boolean closesPair(List<Eigenmode> modes, int m) {
    return m > 0 && modes.get(m).imaginary() < 0 && modes.get(m - 1).imaginary() > 0;
  }
}
