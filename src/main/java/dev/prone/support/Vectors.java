package dev.prone.support;

/** Arithmetic on long arrays. */
@Internal
public final class Vectors {
  private Vectors() {}

  /** Over the length of {@code x}, in four sums that do not wait for one another. */
  public static double dot(double[] x, double[] y) {
    return dot(x, y, 0);
  }

  /** The same with the part of {@code y} that begins at an offset. */
  public static double dot(double[] x, double[] y, int offset) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int j = 0;
    for (; j < x.length - 3; j += 4) {
      a += x[j] * y[offset + j];
      b += x[j + 1] * y[offset + j + 1];
      c += x[j + 2] * y[offset + j + 2];
      d += x[j + 3] * y[offset + j + 3];
    }
    for (; j < x.length; j++) {
      a += x[j] * y[offset + j];
    }
    return a + b + (c + d);
  }
}
