package dev.prone.forecast;

import dev.prone.support.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds forecasts against what then happens: accuracy, intervals and alerts. */
final class Monitor {
  /** Bounds by channel, then by step ahead; NaN until there are errors to go by. */
  record Bands(double[][] lower, double[][] upper) {}

  Monitor(Settings settings) {}

  /**
   * Scores earlier predictions against the origin of this one, then remembers this one.
   *
   * @param steps as in {@link Row#steps}
   * @return the alerts whose episodes begin here
   */
  List<Alert> observe(long sequence, @Nullable Time time, int steps, Prediction prediction) {
    return List.of();
  }

  /** The intervals around the prediction last observed; null for a field too wide to have any. */
  @Nullable Bands bands() {
    return null;
  }

  /** The alerts whose episodes have not ended. */
  List<Alert> openAlerts() {
    return List.of();
  }

  Accuracy accuracy() {
    double[] none = {};
    return new Accuracy(List.of(), none, none, Double.NaN, none, none);
  }

  /** Takes a new horizon or coverage. */
  void adjust(Settings settings) {}

  /** A quick estimate of the heap that it holds. */
  long bytes() {
    return 0;
  }

  State save() {
    return new State();
  }

  static Monitor restore(Settings settings, State state) {
    return new Monitor(settings);
  }
}
