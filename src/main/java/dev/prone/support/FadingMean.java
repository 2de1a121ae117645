package dev.prone.support;

/** Means that forget, kept in the cells of flat arrays. */
@Internal
public final class FadingMean {
  private FadingMean() {}

  /** How far the {@code count}th value moves the mean: it is a plain one for its first span. */
  public static double rate(double span, double count) {
    return 1 / (count < span ? count : span);
  }

  public static void add(double[] means, int cell, double value, double rate) {
    // The last term keeps a mean of zeros from sinking into slow subnormal numbers.
    means[cell] += rate * (value - means[cell]) + 1e-100;
  }
}
