package dev.prone.regression;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;

/** The eigenmodes of a square K, each with the residual that the data give it. */
final class Eigenmodes {
  private Eigenmodes() {}

  /**
   * For K = lift·h. Its eigenvalues, but for the zeros that a low rank adds, are those of h·lift,
   * which is smaller and free of the observables' units.
   *
   * @param leftover the triangular factor of all that the reflections left of Φ(Y)
   */
  static List<Eigenmode> of(double[][] lift, double[][] h, Factor factor, double[][] leftover) {
    Eigensystem eigen = Eigensystem.of(Matrices.times(h, lift));
    Images real = Images.of(Matrices.times(lift, eigen.real()), factor, leftover);
    Images imaginary = Images.of(Matrices.times(lift, eigen.imaginary()), factor, leftover);
    List<Eigenmode> modes = new ArrayList<>();
    for (int k = 0; k < h.length; k++) {
      double norm = StrictMath.hypot(Matrices.norm(real.now[k]), Matrices.norm(imaginary.now[k]));
      if (norm > 0) {
        Complex_F64 value = eigen.values().get(k);
        double defect =
            StrictMath.hypot(
                real.defect(k, value.real, -value.imaginary, imaginary),
                imaginary.defect(k, value.real, value.imaginary, real));
        double[] re = real.modes[k];
        double[] im = imaginary.modes[k];
        standardise(re, im, Math.sqrt(factor.weight()) / norm);
        modes.add(new Eigenmode(value.real, value.imaginary, defect / norm, re, im));
      }
    }
    return List.copyOf(modes);
  }

  /** Scales a mode, and turns it so that its largest coefficient is real and positive. */
  private static void standardise(double[] re, double[] im, double scale) {
    double[] moduli = new double[re.length];
    for (int j = 0; j < re.length; j++) {
      moduli[j] = StrictMath.hypot(re[j], im[j]);
    }
    int largest = Matrices.largest(moduli);
    double cos = re[largest] / moduli[largest];
    double sin = im[largest] / moduli[largest];
    for (int j = 0; j < re.length; j++) {
      double turned = cos * re[j] + sin * im[j];
      im[j] = j == largest ? 0 : scale * (cos * im[j] - sin * re[j]);
      re[j] = scale * turned;
    }
  }

  /**
   * The real or the imaginary parts of the modes g, one in each row.
   *
   * @param now g on the data, rotated as R is
   * @param next the part of g∘F that Ψ spans, likewise
   * @param outside the rest of g∘F
   */
  private record Images(double[][] modes, double[][] now, double[][] next, double[][] outside) {
    static Images of(double[][] columns, Factor factor, double[][] leftover) {
      return new Images(
          Matrices.transpose(columns),
          Matrices.transpose(Matrices.times(factor.r(), columns)),
          Matrices.transpose(Matrices.times(factor.c(), columns)),
          Matrices.transpose(Matrices.times(leftover, columns)));
    }

    /** The norm of this part of g∘F − λg, where λ takes so much of this part and of the other. */
    double defect(int k, double ofThis, double ofOther, Images other) {
      double[] inside = next[k].clone();
      Matrices.addScaled(inside, -ofThis, now[k], 0, inside.length);
      Matrices.addScaled(inside, -ofOther, other.now[k], 0, inside.length);
      return StrictMath.hypot(Matrices.norm(inside), Matrices.norm(outside[k]));
    }
  }
}
