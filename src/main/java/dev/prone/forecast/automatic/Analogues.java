package dev.prone.forecast.automatic;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Series;
import java.util.Arrays;

/**
 * Lorenz's method of analogues: finds the earlier stretches that are most like the latest one, and
 * repeats what followed them. It serves chaos that is seen through one channel.
 */
final class Analogues {
  private static final int LAGS = History.EXACT - 4;

  /** A squared difference counts this much less for each step that it lies further back. */
  private static final float FADING = 0.93f;

  /** A stretch must be this long before it is compared. */
  private static final int STRETCH = 8;

  private static final int NEIGHBOURS = 3;

  /** How much of a neighbour's present offset is left after each step ahead. */
  private static final double OFFSET_KEPT = 0.95;

  private static final ThreadLocal<float[]> DIFFERENCES =
      ThreadLocal.withInitial(() -> new float[LAGS]);

  /** By lag, the faded sum of squared differences between then and now. */
  private float[] distances = {};

  /** Takes the series' present step. */
  void add(Series series) {
    int known = distances.length;
    float[] differences = DIFFERENCES.get();
    int count = (int) Math.min(series.now() + 1, Math.min(known + 1, LAGS));
    series.differences(differences, count);
    if (count > known) {
      // A lag that has only now come within reach begins as if it had always differed so.
      distances = Arrays.copyOf(distances, count);
      distances[known] = differences[known] * differences[known] / (1 - FADING);
    }
    float[] sums = distances;
    for (int lag = 0; lag < count; lag++) {
      // The last term keeps a channel at rest from sinking into slow subnormal numbers.
      sums[lag] = FADING * sums[lag] + differences[lag] * differences[lag] + 1e-30f;
    }
  }

  /** The lags of the deepest dips in the distance, nearest first; 0 for each that is lacking. */
  private int[] neighbours() {
    int[] lags = new int[NEIGHBOURS];
    float worst = Float.POSITIVE_INFINITY;
    for (int lag = 2; lag < distances.length - STRETCH; lag++) {
      float distance = distances[lag];
      if (distance < worst && distance < distances[lag - 1] && distance <= distances[lag + 1]) {
        int place = NEIGHBOURS - 1;
        for (;
            place > 0 && (lags[place - 1] == 0 || distances[lags[place - 1]] > distance);
            place--) {
          lags[place] = lags[place - 1];
        }
        lags[place] = lag;
        worst = lags[NEIGHBOURS - 1] == 0 ? worst : distances[lags[NEIGHBOURS - 1]];
      }
    }
    return lags;
  }

  /** The changes from the present value; empty if there is no analogue. */
  double[] forecast(Series series, int steps) {
    int[] lags = neighbours();
    double[] path = new double[lags[0] == 0 ? 0 : steps];
    double total = 0;
    for (int n = 0; n < NEIGHBOURS && lags[n] > 0; n++) {
      double nearness = (double) distances[lags[0]] / distances[lags[n]];
      total += nearness * nearness;
      mixIn(series, lags[n], nearness * nearness / total, path);
    }
    return path;
  }

  /** What followed a neighbour. Once that reaches the present, it begins again. */
  private static void mixIn(Series series, int lag, double share, double[] path) {
    double present = series.back(0);
    double offset = present - series.back(lag);
    for (int h = 0, back = lag; h < path.length; h++) {
      back = (back == 0 ? lag : back) - 1;
      offset *= OFFSET_KEPT;
      path[h] += share * (series.back(back) - present + offset - path[h]);
    }
  }
}
