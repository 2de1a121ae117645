package dev.prone.support;

/** Arithmetic on long arrays. */
@Internal
public final class Vectors {
  private Vectors() {}

  /** Over the length of {@code x}, in four sums that do not wait for one another. */
  public static double dot(double[] x, double[] y) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int j = 0;
    for (; j < x.length - 3; j += 4) {
      a += x[j] * y[j];
      b += x[j + 1] * y[j + 1];
      c += x[j + 2] * y[j + 2];
      d += x[j + 3] * y[j + 3];
    }
    for (; j < x.length; j++) {
      a += x[j] * y[j];
    }
    return a + b + (c + d);
  }
}
