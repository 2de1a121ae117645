package dev.prone.forecast.shared;

import dev.prone.regression.SingularModes;
import dev.prone.support.Internal;
import dev.prone.support.State;

/**
 * Carries the signs of singular modes from one refresh to the next. Of each right mode it keeps
 * only the largest coefficient in each of a few stretches: a field's whole modes would take
 * gigabytes.
 */
@Internal
public record ModeSigns(int stretches, long[] places, float[] coefficients) {
  public static final ModeSigns NONE = new ModeSigns(0, new long[0], new float[0]);

  private static final int MAX_STRETCHES = 16;

  public static ModeSigns of(SingularModes modes) {
    double[][] right = modes.right();
    int stretches = right.length == 0 ? 0 : Math.min(MAX_STRETCHES, right[0].length);
    long[] places = new long[right.length * stretches];
    float[] coefficients = new float[places.length];
    for (int m = 0; m < right.length; m++) {
      for (int j = 0; j < right[m].length; j++) {
        int kept = m * stretches + (int) ((long) j * stretches / right[m].length);
        if (Math.abs(right[m][j]) > Math.abs(coefficients[kept])) {
          places[kept] = j;
          coefficients[kept] = (float) right[m][j];
        }
      }
    }
    return new ModeSigns(stretches, places, coefficients);
  }

  /** Turns, in place, those of some freshly solved modes that point against the remembered ones. */
  public void align(SingularModes modes) {
    for (int m = 0; m < modes.right().length && m * stretches < places.length; m++) {
      double agreement = 0;
      for (int kept = m * stretches; kept < (m + 1) * stretches; kept++) {
        agreement += coefficients[kept] * modes.right()[m][(int) places[kept]];
      }
      if (agreement < 0) {
        negate(modes.left()[m]);
        negate(modes.right()[m]);
      }
    }
  }

  private static void negate(double[] mode) {
    for (int j = 0; j < mode.length; j++) {
      mode[j] = -mode[j];
    }
  }

  public State save() {
    return StateBinder.save(this);
  }

  public static ModeSigns restore(State state) {
    return StateBinder.restore(ModeSigns.class, state);
  }
}
