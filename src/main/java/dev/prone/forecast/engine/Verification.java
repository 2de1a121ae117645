package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Settings;
import dev.prone.forecast.monitor.Monitor;
import dev.prone.forecast.shared.BandedPrediction;
import dev.prone.forecast.shared.Bands;
import dev.prone.forecast.shared.Prediction;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds a stream's predictions against what then happens, whether it has few channels or a field.
 */
public final class Verification {
  private final transient Monitor monitor;

  /** Null unless the stream is too wide for the monitor alone. */
  private @Nullable FieldWatch field;

  /** How unusual the latest row was. */
  private double unusual;

  /** A new one, or the one that was saved. */
  public Verification(Settings settings, @Nullable State saved) {
    monitor =
        saved == null
            ? new Monitor(settings)
            : Monitor.restore(settings, saved.getChild("monitor"));
    if (saved != null) {
      StateBinder.load(this, saved);
    }
  }

  public Monitor monitor() {
    return monitor;
  }

  /** Scores the predictions that waited for this one's origin, and gives this one its bands. */
  BandedPrediction observe(Monitor.Step step, Prediction prediction, List<Alert> alerts) {
    BandedPrediction banded = new BandedPrediction(prediction, bands(step, prediction, alerts));
    monitor.await(prediction.probes());
    unusual = Math.max(monitor.unusual(), field == null ? 0 : field.unusual());
    return banded;
  }

  private Bands bands(Monitor.Step step, Prediction prediction, List<Alert> alerts) {
    if (prediction.names().size() <= Monitor.MAX_CHANNELS) {
      alerts.addAll(monitor.observe(step, prediction));
      return monitor.bands();
    }
    field = field == null ? new FieldWatch() : field;
    alerts.addAll(monitor.observe(step, field.sample(prediction)));
    boolean told =
        monitor.openAlerts().stream().anyMatch(open -> open.kind() == Alert.Kind.SURPRISE);
    field.observe(step, prediction, told, monitor.strictness()).ifPresent(alerts::add);
    return field.widen(monitor.bands(), prediction.values());
  }

  /** Of the origin last observed. */
  double unusual() {
    return unusual;
  }

  public List<Alert> openAlerts() {
    List<Alert> open = new ArrayList<>(monitor.openAlerts());
    if (field != null) {
      field.openAlert().ifPresent(open::add);
    }
    return open;
  }

  /** Adds a jump to all that is remembered of an output's values. */
  void shift(int output, String name, double jump) {
    monitor.shift(output, name, jump);
    if (field != null) {
      field.shift(output, jump);
    }
  }

  State save() {
    return StateBinder.save(this).put("monitor", monitor.save());
  }
}
