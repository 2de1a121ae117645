package dev.prone.forecast.explicit;

import dev.prone.dictionary.Part;
import dev.prone.forecast.Forecast.Status;
import dev.prone.forecast.Layout;
import dev.prone.forecast.Model;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.TimedRow;
import dev.prone.regression.Memory;
import dev.prone.regression.Regularisation;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts a field through its principal components.
 *
 * <p>Among thousands of values some are always missing, so their forecasts stand in for them, and
 * the rest is learned. A value that has never come, as on land in a map of the sea, counts as zero
 * and has no forecast. With no dictionary named, a {@link LeapGate} takes wild values for missing,
 * and a {@link PersistenceBlend} corrects the paths.
 */
public final class FieldForecaster implements Forecaster {
  /** Where the settings name no memory, in pairs. */
  private static final Memory USUAL_MEMORY = new Memory.HalfLife(2000);

  /** A wider field gets no delay of its own accord, as that doubles the memory. */
  private static final int MAX_DELAYED = 250_000;

  private static final int REFRESH_EVERY = 100;

  private final transient Forecaster regression;
  private final transient StateIndex slots;
  private int delays;
  private final @Nullable PersistenceBlend blend;
  private final LeapGate gate = new LeapGate();

  /** By output: its last real value, what the regression expects next, and its latest miss. */
  private double[] lastSeen;

  private double[] expected;
  private transient double[] errors;

  /** The latest outputs as they came. Only needed until the prediction that follows. */
  private transient double[] observed = {};

  /**
   * A new one or the one that was saved, for settings that it {@link #serves} or automatic ones.
   */
  public FieldForecaster(
      Settings settings, List<String> channels, boolean pairs, @Nullable State saved) {
    // One snapshot cannot show which way a standing wave is moving.
    boolean delayed = settings.automatic() && !pairs && channels.size() <= MAX_DELAYED;
    delays = settings.delays().orElse(delayed ? 1 : 0);
    Layout layout = new Layout(channels, settings.controls(), 0);
    slots = new StateIndex(layout);
    blend = settings.automatic() ? new PersistenceBlend(layout.outputs().size()) : null;
    lastSeen = PathArrays.missing(layout.outputs().size());
    expected = lastSeen;
    errors = lastSeen;
    if (saved != null) {
      StateBinder.load(this, saved);
    }
    regression =
        ExplicitForecaster.ofComponents(
            effective(settings, delays),
            channels,
            settings.automatic(),
            saved == null ? null : saved.getChild("regression"));
  }

  /** Whether a stream that begins under these settings, which name a dictionary, needs this. */
  public static boolean serves(Settings settings, List<String> channels) {
    return PodPlan.applies(
        new Layout(channels, settings.controls(), settings.delays().orElse(0)), settings);
  }

  private static Settings effective(Settings settings, int delays) {
    if (!settings.automatic()) {
      return settings;
    }
    int rank = settings.regularisation().rank();
    int most = Math.max(PodPlan.USUAL_RANK, Math.min(rank, Part.Pod.MAX_RANK));
    return settings
        .withTrial(List.of(PodPlan.CONSTANT, new Part.Pod(most)))
        .withRank(rank > 0 ? rank : Regularisation.AUTO_RANK)
        .withMemory(settings.memory().orElse(USUAL_MEMORY))
        .withDelays(delays);
  }

  @Override
  public void learn(TimedRow row) {
    double[] outputs = slots.outputs(row.values());
    double[] believed = blend == null ? outputs : gate.believed(outputs, lastSeen);
    double[] filled = filled(believed, row.steps() == 1);
    double[] values = filled == outputs ? row.values() : slots.withOutputs(row.values(), filled);
    regression.learn(row.with(values, row.steps()));
    gate.pass(believed, lastSeen, believed != outputs);
    moveTo(believed, row.steps());
    observed = outputs;
  }

  /** Leaves the holes open if they are most of the snapshot, which is then not learned. */
  private double[] filled(double[] outputs, boolean follows) {
    int present = 0;
    int missed = 0;
    for (int c = 0; c < outputs.length; c++) {
      present += Double.isNaN(outputs[c]) ? 0 : 1;
      missed += Double.isNaN(outputs[c]) && !Double.isNaN(lastSeen[c]) ? 1 : 0;
    }
    if (present == outputs.length) {
      return outputs;
    }
    double[] filled = outputs.clone();
    for (int c = 0; c < filled.length; c++) {
      if (Double.isNaN(filled[c]) && Double.isNaN(lastSeen[c])) {
        filled[c] = present + missed > 0 ? 0 : Double.NaN;
      } else if (Double.isNaN(filled[c]) && missed <= present) {
        filled[c] = follows && !Double.isNaN(expected[c]) ? expected[c] : lastSeen[c];
      }
    }
    return filled;
  }

  @Override
  public void learn(double[] x, double[] y, double weight) {
    if (blend != null && delays > 0) {
      // With delays, only a pair that follows the last snapshot has a whole state to learn from.
      if (!Arrays.equals(slots.outputs(x), lastSeen)) {
        learn(TimedRow.untimed(x, 0));
      }
      learn(TimedRow.untimed(y, 1));
      return;
    }
    regression.learn(x, y, weight);
    moveTo(slots.outputs(y), Arrays.equals(slots.outputs(x), lastSeen) ? 1 : 0);
  }

  private void moveTo(double[] outputs, int steps) {
    observed = outputs;
    double[] seen = new double[outputs.length];
    errors = new double[outputs.length];
    for (int c = 0; c < seen.length; c++) {
      seen[c] = Double.isNaN(outputs[c]) ? lastSeen[c] : outputs[c];
      double error = outputs[c] - expected[c];
      errors[c] = steps == 1 && !Double.isNaN(error) ? error : 0;
    }
    lastSeen = seen;
    if (blend != null) {
      blend.observe(outputs, steps);
    }
  }

  @Override
  public Prediction predict(Map<String, double[]> plan) {
    Prediction prediction = regression.predict(plan);
    double[][] paths = prediction.values();
    boolean ready = prediction.status() == Status.READY;
    expected = new double[paths.length];
    double[] latest = prediction.observed();
    for (int c = 0; c < paths.length; c++) {
      if (Double.isNaN(lastSeen[c])) {
        paths[c] = PathArrays.missing(paths[c].length);
      }
      expected[c] = ready ? paths[c][0] : Double.NaN;
      latest[c] = Double.isNaN(latest[c]) ? lastSeen[c] : latest[c];
    }
    if (blend != null && ready) {
      blend.correct(paths, latest, errors);
    }
    return new Prediction(prediction.names(), false, observed.clone(), paths, prediction.status());
  }

  @Override
  public long pairs() {
    return regression.pairs();
  }

  /** A solve costs about as much as a few snapshots do, at any width. */
  @Override
  public int refreshEvery() {
    return REFRESH_EVERY;
  }

  @Override
  public Model refresh(long number, double step) {
    return regression.refresh(number, step);
  }

  @Override
  public Model preview(long number, double step) {
    return regression.preview(number, step);
  }

  @Override
  public void adjust(Settings settings) {
    regression.adjust(effective(settings, delays));
  }

  @Override
  public State save() {
    return StateBinder.save(this).put("regression", regression.save());
  }
}
