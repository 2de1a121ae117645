package dev.prone.forecast.explicit;

import dev.prone.support.Spread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Adds to a field's forecast what its components miss, as far as that has been seen to last.
 *
 * <p>The forecast f becomes f + a·e + b·(x − f), where x is the latest snapshot and e the error of
 * its own forecast. For each lead, a and b in [0, 1] are fitted on a sample of the channels. Noise
 * gives both 0, and channels that each wander on their own give the last value.
 */
final class PersistenceBlend {
  private static final int SAMPLE = 256;

  /** A lead waits for at most so many forecasts at a time. */
  private static final int MAX_PENDING = 4;

  private static final double FADING = 0.95;

  /** Each step counts by its relative error, down to this share of the last value's. */
  private static final double LEAST_ERROR = 0.01;

  private static final int SWEEPS = 50;

  /** On the sample: f, e and x − f. */
  private record Pending(int lead, long due, double[][] terms) {}

  private final int[] sample;
  private final List<Pending> pending = new ArrayList<>();

  /** By lead, with d = x − f and t the error of f: the faded sums of e², ed, d², et and dt. */
  private final List<double[]> sums = new ArrayList<>();

  private long clock;

  PersistenceBlend(int outputs) {
    sample = Spread.evenly(outputs, outputs / ((outputs - 1) / SAMPLE + 1));
  }

  /** The steps ahead of each lead: 1, 2, 3, 4, 6, 8, 12, … */
  private static int steps(int lead) {
    return lead == 0 ? 1 : (lead % 2 == 1 ? 2 : 3) << ((lead - 1) / 2);
  }

  /** Scores the forecasts that are due at a snapshot so many steps after the one before. */
  void observe(double[] observed, int steps) {
    clock += steps;
    for (Pending forecast : pending) {
      if (steps > 0 && forecast.due == clock) {
        score(forecast, observed);
      }
    }
    pending.removeIf(forecast -> steps == 0 || forecast.due <= clock);
  }

  private void score(Pending forecast, double[] observed) {
    double[] step = new double[5];
    double error = 0;
    for (int i = 0; i < sample.length; i++) {
      double t = observed[sample[i]] - forecast.terms[0][i];
      double e = forecast.terms[1][i];
      double d = forecast.terms[2][i];
      if (!Double.isNaN(t)) {
        step[0] += e * e;
        step[1] += e * d;
        step[2] += d * d;
        step[3] += e * t;
        step[4] += d * t;
        error += t * t;
      }
    }
    double size = error + LEAST_ERROR * (step[0] + step[2]);
    if (size > 0 && Double.isFinite(size)) {
      double[] sum = sums.get(forecast.lead);
      Arrays.setAll(sum, i -> FADING * sum[i] + step[i] / size);
    }
  }

  /** Corrects paths in place, given the latest snapshot and the errors of its forecast. */
  void correct(double[][] paths, double[] latest, double[] errors) {
    int horizon = paths[0].length;
    double[][] shares = new double[horizon][];
    double[] known = {0, 0};
    for (int h = 0, lead = 0; h < horizon; h++) {
      if (h + 1 == steps(lead)) {
        remember(lead, paths, latest, errors);
        known = sums.get(lead)[2] > 0 ? shares(sums.get(lead)) : known;
        lead++;
      }
      shares[h] = known;
    }
    for (int c = 0; c < paths.length; c++) {
      double[] path = paths[c];
      for (int h = 0; h < horizon; h++) {
        path[h] += shares[h][0] * errors[c] + shares[h][1] * (latest[c] - path[h]);
      }
    }
  }

  private void remember(int lead, double[][] paths, double[] latest, double[] errors) {
    if (lead == sums.size()) {
      sums.add(new double[5]);
    }
    int steps = steps(lead);
    if (clock % ((steps - 1) / MAX_PENDING + 1) == 0) {
      double[][] terms = new double[3][sample.length];
      Arrays.setAll(terms[0], i -> paths[sample[i]][steps - 1]);
      Arrays.setAll(terms[1], i -> errors[sample[i]]);
      Arrays.setAll(terms[2], i -> latest[sample[i]] - terms[0][i]);
      pending.add(new Pending(lead, clock + steps, terms));
    }
  }

  /** Least squares within the unit square, one share at a time. */
  private static double[] shares(double[] sum) {
    double a = 0;
    double b = 0;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      b = Math.max(0, Math.min(1, (sum[4] - a * sum[1]) / sum[2]));
      a = sum[0] > 0 ? Math.max(0, Math.min(1, (sum[3] - b * sum[1]) / sum[0])) : 0;
    }
    return new double[] {a, b};
  }
}
