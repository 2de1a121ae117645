package dev.prone.forecast.explicit;

import dev.prone.dictionary.Dictionary.Readout;
import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.Reach;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The map x ↦ KᵀΨ(x), and the paths that it gives by relifting.
 *
 * @param step NaN unless K gives rates of change, which are then integrated over this time
 */
public record LearnedMap(Observables observables, double[][] k, Reach reach, double step) {
  /** Rows of K this short are not worth a loop each. */
  private static final int NARROW = 8;

  private StateIndex slots() {
    return observables.slots();
  }

  /** KᵀΨ: the value that each of Φ's observables takes next. */
  public double[] image(double[] psi) {
    double[] image = new double[k[0].length];
    if (image.length <= NARROW) {
      for (int j = 0; j < image.length; j++) {
        image[j] = column(psi, j);
      }
      return image;
    }
    for (int i = 0; i < k.length; i++) {
      double[] row = k[i];
      double observable = psi[i];
      for (int j = 0; j < image.length; j++) {
        image[j] += observable * row[j];
      }
    }
    return image;
  }

  /** The outputs one step after a state that lifts to {@code psi}, for a Φ that holds them. */
  public double[] outputs(double[] state, double[] psi) {
    return Double.isNaN(step)
        ? readOut(psi, true)
        : RungeKutta.after(slots().outputs(state), step, outputs -> rates(state, outputs));
  }

  /** Under the controls that the state has for the coming step. */
  private double[] rates(double[] state, double[] outputs) {
    double[] row = slots().rowAfter(state, outputs);
    return readOut(observables.psi(slots().state(row, row)), false);
  }

  private double[] readOut(double[] psi, boolean withOffsets) {
    List<Readout> readouts = observables.readouts();
    if (readouts.isEmpty()) {
      return image(psi);
    }
    double[] outputs = new double[readouts.size()];
    for (int c = 0; c < outputs.length; c++) {
      Readout readout = readouts.get(c);
      outputs[c] =
          readout.scale() * column(psi, readout.observable())
              + (withOffsets ? readout.offset() : 0);
    }
    return outputs;
  }

  private double column(double[] psi, int j) {
    double sum = 0;
    for (int i = 0; i < k.length; i++) {
      sum += psi[i] * k[i][j];
    }
    return sum;
  }

  /** The row that follows these lags with the controls held, or null if it is not believable. */
  double @Nullable [] rowAfter(double[] lags) {
    if (!observables.holdState()) {
      return null;
    }
    double[] state = slots().state(lags, lags);
    double[] outputs = outputs(state, observables.psi(state));
    return reach.isNear(outputs) ? slots().rowAfter(state, outputs) : null;
  }

  public Prediction predict(LiftedWindow origin, Map<String, double[]> plan, int horizon) {
    if (!origin.window().isFilled()) {
      return lastValue(observables, origin, horizon, Status.WARMING);
    }
    double[][] path = observables.holdState() ? path(origin, plan, horizon) : oneStep(origin, plan);
    return path == null
        ? lastValue(observables, origin, horizon, Status.FALLBACK)
        : prediction(observables, origin, path, Status.READY);
  }

  private double @Nullable [][] path(LiftedWindow origin, Map<String, double[]> plan, int horizon) {
    double[] lags = origin.window().lags();
    double[] start = slots().outputs(lags);
    double[][] path = PathArrays.blank(start.length, horizon);
    for (int h = 0; h < horizon; h++) {
      double[] state = slots().planned(lags, plan, h);
      double[] next =
          outputs(state, h == 0 && plan.isEmpty() ? origin.psi() : observables.psi(state));
      if (!reach.allows(start, next, h + 1)) {
        return null;
      }
      for (int c = 0; c < next.length; c++) {
        path[c][h] = next[c];
      }
      lags = StateIndex.shifted(lags, slots().rowAfter(state, next));
    }
    return path;
  }

  private double @Nullable [][] oneStep(LiftedWindow origin, Map<String, double[]> plan) {
    double[] lags = origin.window().lags();
    double[] next =
        image(plan.isEmpty() ? origin.psi() : observables.psi(slots().planned(lags, plan, 0)));
    if (!Double.isNaN(step)) {
      Arrays.setAll(next, j -> origin.phi()[j] + step * next[j]);
    }
    return LiftedWindow.inRange(next) ? held(next, 1) : null;
  }

  /** What stands in for a path: the last values, repeated. */
  public static Prediction lastValue(
      Observables observables, LiftedWindow origin, int horizon, Status status) {
    double[][] path =
        observables.holdState()
            ? held(observables.slots().outputs(origin.window().lastSeen()), horizon)
            : held(origin.phi(), 1);
    return prediction(observables, origin, path, status);
  }

  private static Prediction prediction(
      Observables observables, LiftedWindow origin, double[][] path, Status status) {
    if (observables.holdState()) {
      double[] observed = observables.slots().outputs(origin.window().observed());
      return new Prediction(observables.outputs(), false, observed.clone(), path, status);
    }
    double[] observed =
        origin.window().endsComplete() ? origin.phi().clone() : PathArrays.missing(path.length);
    return new Prediction(observables.testNames(), true, observed, path, status);
  }

  static double[][] held(double[] values, int steps) {
    double[][] path = new double[values.length][];
    Arrays.setAll(
        path, c -> PathArrays.filled(steps, Double.isFinite(values[c]) ? values[c] : Double.NaN));
    return path;
  }
}
