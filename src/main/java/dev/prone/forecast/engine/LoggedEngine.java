package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.SettingsConflicts;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.ReadingLog;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.BadInputException;
import dev.prone.support.State;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A stream's engine and, while the stream is young, the log of its readings. From that the engine
 * begins anew when they came out of order, showed another step, or prove to lie in a window.
 */
final class LoggedEngine {
  /** A first step that changes by this factor was taken from an interval with a reading missing. */
  private static final double MISJUDGED = 1.25;

  private final transient StreamChannels channels;
  private transient Settings settings;
  private transient Engine engine;

  /** Null once the stream is no longer young, or has had a break. */
  private @Nullable ReadingLog log;

  LoggedEngine(EngineForm form, Settings settings, StreamChannels channels) {
    this.settings = settings;
    this.channels = channels;
    try {
      engine = new Engine(form, SettingsConflicts.check(settings), channels.names(), null);
    } catch (RejectedException e) {
      throw e;
    } catch (BadInputException e) {
      throw new RejectedException(Reason.SETTINGS, String.valueOf(e.getMessage()));
    }
    log = new ReadingLog();
  }

  /** The one that was saved under these settings. */
  LoggedEngine(Settings settings, StreamChannels channels, State saved) {
    this.settings = settings;
    this.channels = channels;
    EngineForm form = EngineForm.valueOf(saved.getString("kind"));
    engine = new Engine(form, settings, channels.names(), saved);
    StateBinder.load(this, saved);
  }

  Engine engine() {
    return engine;
  }

  boolean isYoung() {
    return log != null;
  }

  void learn(Pair pair, boolean continues, Events events) {
    Pair arranged = channels.arrange(pair, engine);
    engine.learn(arranged.x(), arranged.y(), pair.weight(), continues, events);
    log = null;
  }

  /** Learns a reading that is the newest, by this interval. */
  void learn(Reading reading, double interval, Events events) {
    Time time = reading.time();
    double stepBefore = engine.step();
    double[] values = arrange(reading);
    int alerts = events.alerts.size();
    engine.learn(time, values, reading.plan(), interval, events);
    if (log == null || time == null || events.muted || (Double.isNaN(interval) && log.size() > 0)) {
      log = null;
    } else {
      log.append(time, values.clone());
      double ratio = engine.step() / stepBefore;
      boolean misjudged =
          log.size() > 2
              && log.size() <= ReadingLog.FIRST
              && engine.isEven()
              && Math.max(ratio, 1 / ratio) > MISJUDGED;
      if (misjudged || log.isWorthLearningAgain()) {
        events.alerts.subList(alerts, events.alerts.size()).clear();
        learnAgain(log, misjudged ? engine.step() : Double.NaN, reading.plan(), events);
      }
    }
    accepted(reading, values, events);
  }

  /** Returns false, with nothing changed, if the stream already has all of its values. */
  boolean learnOlder(Reading reading, double age, Novelty novelty, Events events) {
    Time time = Objects.requireNonNull(reading.time());
    List<String> before = channels.names();
    double[] values = arrange(reading);
    boolean wider = !before.equals(channels.names());
    if (!wider && log != null && log.contains(time, values)) {
      return false;
    }
    Novelty news = wider || log != null ? Novelty.ALL : novelty;
    Revisions.Placed placed =
        Revisions.learn(engine, time, values, reading.plan(), age, news, events);
    if (placed == Revisions.Placed.NOWHERE) {
      return false;
    }
    if (log != null && placed == Revisions.Placed.ON_GRID) {
      log.append(time, values.clone());
    } else if (log != null) {
      log.insert(time, values.clone());
      if (log.isOver(true, engine.isEven()) && log.isWorthLearningAgain()) {
        learnAgain(log, Double.NaN, Map.of(), events);
        events.forecast = null;
      }
    }
    accepted(reading, values, events);
    return true;
  }

  /** The log cannot tell a channel from another that has taken its place. */
  private double[] arrange(Reading reading) {
    List<String> before = channels.names();
    double[] values = channels.arrange(reading, engine);
    List<String> after = channels.names();
    log = log != null && (after.size() > before.size() || after.equals(before)) ? log : null;
    return values;
  }

  private void accepted(Reading reading, double[] values, Events events) {
    channels.accepted(reading, values, engine, events);
    log = log == null || log.isOver(engine.findsSteps(), engine.isEven()) ? null : log;
  }

  /**
   * Begins anew with all readings in order. Only the last has an outcome.
   *
   * @param step to take them for steps of; NaN to find it
   */
  private void learnAgain(ReadingLog all, double step, Map<String, double[]> plan, Events events) {
    List<Alert> told = engine.verification().openAlerts();
    engine = new Engine(engine.form(), settings, channels.names(), null);
    engine.resampler().assume(step);
    Time newest = null;
    for (int i = 0, last = all.size() - 1; i <= last; i++) {
      Time time = all.time(i);
      double[] values = all.values(i, channels.names().size());
      Extent extent = events.extent == Extent.NOTHING ? Extent.NOTHING : Extent.of(i, settings);
      Events own = i < last ? new Events(events.sequence, extent) : events;
      if (i == last) {
        engine.refreshSoon();
      }
      double interval = Timeline.between(newest, time);
      if (interval <= 0) {
        Revisions.learn(engine, time, values, Map.of(), -interval, Novelty.ALL, own);
      } else {
        engine.learn(time, values, i < last ? Map.of() : plan, interval, own);
        newest = time;
      }
    }
    engine.resampler().assume(Double.NaN);
    all.wasLearnedAgain();
    for (Alert open : engine.verification().openAlerts()) {
      if (!events.alerts.contains(open)
          && told.stream().noneMatch(old -> old.kind() == open.kind())) {
        events.alerts.add(open);
      }
    }
  }

  /**
   * Takes settings with the same observables. A young stream still has all its readings, and so can
   * also learn those of a window that went.
   *
   * @return the windows that have begun, and whose readings it cannot unlearn
   */
  List<Maintenance> adjust(Settings changed, @Nullable Time newest) {
    engine.adjust(changed);
    if (!SettingsChanges.keepValues(settings, changed)) {
      engine.refreshSoon();
    }
    List<Maintenance> before = settings.maintenance();
    settings = changed;
    if (!(newest instanceof Time.Dated now)) {
      return List.of();
    }
    List<Maintenance> declared = begun(changed.maintenance(), before, now);
    boolean differ = !declared.isEmpty() || !begun(before, changed.maintenance(), now).isEmpty();
    // Learning again would raise anew an alert that has nothing to do with them.
    boolean alerted =
        engine.verification().openAlerts().stream()
            .anyMatch(alert -> !changed.inMaintenance(alert.time()));
    if (log != null && differ && !alerted) {
      learnAgain(log, Double.NaN, Map.of(), new Events(0, Extent.HORIZON));
      return List.of();
    }
    declared.forEach(window -> Revisions.exclude(engine, window, now));
    return engine.findsSteps() ? List.of() : declared;
  }

  private static List<Maintenance> begun(
      List<Maintenance> windows, List<Maintenance> but, Time.Dated now) {
    return windows.stream()
        .filter(window -> !but.contains(window) && !window.from().isAfter(now.instant()))
        .toList();
  }

  State save() {
    return StateBinder.save(this).moveTo(engine.save(), "log");
  }
}
