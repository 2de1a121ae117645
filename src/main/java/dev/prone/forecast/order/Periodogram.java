package dev.prone.forecast.order;

/** Fourier amplitudes of a stretch, under a parabolic window that keeps other cycles out. */
final class Periodogram {
  /** A sine's peak extends this many radians, over the length, to either side. */
  static final double MAIN_LOBE = 9;

  /** Just beyond that, the sines on both sides can leak this part of their variance. */
  static final double SIDE_LOBES = 0.03;

  private static final int MAX_ANGLES = 128;

  /** Centred and weighted, with 0 for a missing value. */
  private final double[] terms;

  private final double weights;

  Periodogram(double[] values) {
    terms = new double[values.length];
    double total = 0;
    double sum = 0;
    for (int t = 0; t < values.length; t++) {
      if (!Double.isNaN(values[t])) {
        total += window(t);
        sum += window(t) * values[t];
      }
    }
    weights = total;
    double mean = sum / total;
    for (int t = 0; t < values.length; t++) {
      terms[t] = Double.isNaN(values[t]) ? 0 : window(t) * (values[t] - mean);
    }
  }

  /** Has a mean of about 1. */
  private double window(int t) {
    return (t + 0.5) * (terms.length - t - 0.5) * (6.0 / terms.length / terms.length);
  }

  /** Of a sine of amplitude 1. A value that alternates is always at its peak. */
  static double meanSquare(double angle) {
    return angle == Math.PI ? 1 : 0.5;
  }

  /** Of the sine that turns by this angle in each step. */
  double variance(double angle) {
    double amplitude = amplitudes(angle, 0, 1)[0];
    return amplitude * amplitude / (4 * meanSquare(angle));
  }

  /** The angle of the highest peak within this distance of another, or that one if none is. */
  double peakNear(double angle, double within) {
    double distance = Math.min(within, Math.PI - angle);
    int each = Math.min(MAX_ANGLES / 2, 2 + (int) (distance * terms.length / Math.PI));
    double spacing = distance / each;
    double[] amplitudes = amplitudes(angle - distance, spacing, 2 * each + 1);
    int peak = 0;
    for (int i = 1; i < amplitudes.length; i++) {
      peak = amplitudes[i] > amplitudes[peak] ? i : peak;
    }
    if (peak == 0 || peak == 2 * each) {
      return angle;
    }
    double below = amplitudes[peak - 1];
    double above = amplitudes[peak + 1];
    double vertex = (above - below) / (2 * (2 * amplitudes[peak] - below - above));
    return angle + (peak - each + vertex) * spacing;
  }

  /** By Goertzel's recurrence, for all angles in one pass. */
  private double[] amplitudes(double first, double spacing, int count) {
    double[] twiceCos = new double[count];
    for (int i = 0; i < count; i++) {
      twiceCos[i] = 2 * StrictMath.cos(first + i * spacing);
    }
    double[] last = new double[count];
    double[] before = new double[count];
    for (double term : terms) {
      for (int i = 0; i < count; i++) {
        before[i] = term + twiceCos[i] * last[i] - before[i];
      }
      double[] next = before;
      before = last;
      last = next;
    }
    double[] amplitudes = new double[count];
    for (int i = 0; i < count; i++) {
      double imaginary = StrictMath.sin(first + i * spacing) * before[i];
      amplitudes[i] =
          2 * StrictMath.hypot(last[i] - twiceCos[i] / 2 * before[i], imaginary) / weights;
    }
    return amplitudes;
  }
}
