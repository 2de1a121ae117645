package dev.prone.examples;

import java.awt.Color;
import java.awt.Paint;
import org.jfree.chart.renderer.PaintScale;

/** Colours for the values from one bound to another. */
record Shades(double low, double high, int[] stops) implements PaintScale {
  /** Blue below the middle, and red above it. */
  static Shades around(double middle, double... values) {
    double reach = Scores.largestDeviation(values, middle);
    return new Shades(
        middle - reach,
        middle + reach,
        new int[] {0x0b3c7a, 0x4a98c9, 0xf3f1ee, 0xe5704f, 0x82091f});
  }

  /** White at zero, and darker upwards. */
  static Shades upTo(double high) {
    return new Shades(0, high, new int[] {0xffffff, 0xa9dbb8, 0x3bafc4, 0x2259a6, 0x0a1f5c});
  }

  @Override
  public double getLowerBound() {
    return low;
  }

  @Override
  public double getUpperBound() {
    return high;
  }

  @Override
  public Paint getPaint(double value) {
    double place = Math.max(0, Math.min(1, (value - low) / (high - low))) * (stops.length - 1);
    int below = Math.min((int) place, stops.length - 2);
    float[] from = new Color(stops[below]).getRGBColorComponents(null);
    float[] to = new Color(stops[below + 1]).getRGBColorComponents(null);
    for (int i = 0; i < from.length; i++) {
      from[i] += (float) (place - below) * (to[i] - from[i]);
    }
    return new Color(from[0], from[1], from[2]);
  }
}
