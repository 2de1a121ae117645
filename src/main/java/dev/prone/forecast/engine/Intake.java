package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.Plans;
import dev.prone.forecast.time.ReadingLog;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.SenderClock;
import dev.prone.forecast.time.Timeline;
import dev.prone.forecast.time.Timeline.Placement;
import dev.prone.forecast.time.Timeline.Position;
import dev.prone.support.Durations;
import dev.prone.support.Spelling;
import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a stream's engine each snapshot once, in the place that its time calls for. */
public final class Intake {
  /** A first step that changes by this factor was taken from an interval with a reading missing. */
  private static final double MISJUDGED = 1.25;

  private final Timeline timeline = new Timeline();
  private final StreamChannels channels;
  private final transient Plans plans;
  private transient Settings settings;
  private transient Engine engine;

  /** Null once the stream is no longer young, or has had a break. */
  private @Nullable ReadingLog log;

  public Intake(Settings settings, Plans plans, Snapshot first) {
    this.settings = settings;
    this.plans = plans;
    passOverJoined();
    channels =
        new StreamChannels(
            settings,
            first instanceof Reading reading ? plans.complete(reading, Double.NaN, 0) : first);
    engine =
        new Engine(EngineForm.of(settings, channels.names(), first), settings, channels.names());
    log = new ReadingLog();
  }

  /** The one that was saved under these settings. */
  public Intake(Settings settings, Plans plans, State state) {
    this.settings = settings;
    this.plans = plans;
    channels = new StreamChannels(settings, null);
    StateBinder.load(this, state);
    passOverJoined();
    engine = new Engine(settings, channels.names(), state.getChild("engine"));
  }

  /** What another stream supplied may have been revised by the time that a reading comes again. */
  private void passOverJoined() {
    timeline.passOver(settings.controlsFrom().isPresent() ? settings.controls() : List.of());
  }

  public Engine engine() {
    return engine;
  }

  public void take(Pair pair, Events events) {
    Pair arranged = channels.arrange(pair, engine);
    engine.learn(arranged.x(), arranged.y(), pair.weight(), timeline.continues(pair), events);
    timeline.add(pair);
    log = null;
  }

  public void take(Reading reading, SenderClock clock, Events events) {
    Placement placement = place(reading, clock);
    double interval = placement.interval();
    if (clock != SenderClock.RUNNING && isStrayPlan(reading, interval / engine.step())) {
      Plans.refuseUnknown(reading.channels(), settings.controls());
    }
    switch (placement.position()) {
      case NEWEST -> {
        channels.check(reading, engine);
        List<Reading> due = timeline.dueBefore(reading, interval);
        learnInTurn(due, reading, interval, events);
        events.released = due.size();
      }
      case OLDER, COVERED -> {
        boolean unseen = placement.position() == Position.OLDER;
        if (!learnOlder(reading, -interval, unseen, events)) {
          throw timeline.reject(reading, placement);
        }
        holdFirstIfMisdated(events);
      }
      case KNOWN, LATE -> throw timeline.reject(reading, placement);
      case FAR -> hold(reading, events);
      case SET_BACK -> {
        double back = -timeline.interval(reading);
        channels.check(reading, engine);
        learnInTurn(timeline.setBack(reading), reading, interval, events);
        events.alerts.add(setBack(reading, back, events));
      }
    }
    timeline.note(placement);
  }

  /** Whether a record that lies ahead, and has none of the outputs, was meant as a plan. */
  private boolean isStrayPlan(Reading record, double stepsAhead) {
    List<String> controls = settings.controls();
    if (controls.isEmpty()
        || settings.controlsFrom().isPresent()
        || !(stepsAhead > 0.5)
        || record.channels().stream()
            .anyMatch(name -> !controls.contains(name) && channels.names().contains(name))) {
      return false;
    }
    return stepsAhead > Resampler.JITTER
        || record.channels().stream().anyMatch(name -> Spelling.meant(name, controls).isPresent());
  }

  /** Of the present trajectory, since the times of earlier ones are not kept. */
  public Optional<RememberedReadings> history() {
    double from = timeline.start() - (engine.step() > 0 ? engine.step() : 0);
    return engine
        .history(timeline.newest())
        .map(all -> all.between(from, Double.POSITIVE_INFINITY));
  }

  /** As in {@link Placement#interval}. */
  public double interval(Reading reading) {
    return timeline.interval(reading);
  }

  /** Forecasts anew from the newest reading, if a record has changed the plan within its reach. */
  public void replan(Reading record, Events events) {
    double steps = timeline.interval(record) / engine.step();
    Time newest = timeline.newest();
    // One for the next step alone is mostly a reading whose other channels are about to come.
    if (newest != null && steps > Resampler.JITTER && steps < engine.reach() + 1) {
      engine.forecastAgain(newest, plans.from(newest, engine.step(), engine.reach()), events);
    }
  }

  private Placement place(Reading reading, SenderClock clock) {
    return timeline.place(reading, clock, engine.step(), engine.findsSteps());
  }

  /** Keeps what a reading that was rejected shows of its clock. */
  public void noteRejected(Reading reading, SenderClock clock) {
    Placement placement = place(reading, clock);
    // An earlier release may have waited for more readings before it followed a clock.
    if (placement.position() != Position.SET_BACK) {
      timeline.noteRejected(reading, placement);
    }
  }

  private void hold(Reading reading, Events events) {
    channels.check(reading, engine);
    List<Reading> agreeing = timeline.hold(reading, engine.step());
    if (agreeing.isEmpty()) {
      events.timing = Timing.HELD;
      return;
    }
    double gap = timeline.interval(agreeing.get(0));
    if (log != null && timeline.isOutvotedBy(gap)) {
      engine = new Engine(engine.form(), settings, channels.names());
      log = new ReadingLog();
      timeline.interrupt();
    } else if (gap < 0) {
      events.alerts.add(setBack(reading, -gap, events));
      timeline.interrupt();
    }
    events.released = agreeing.size() - 1;
    // The last of them is this one, but without its plan.
    learnInTurn(agreeing.subList(0, agreeing.size() - 1), reading, Double.NaN, events);
  }

  /** There was nothing to hold it against when it came. */
  private void holdFirstIfMisdated(Events events) {
    if (log == null || log.entries().size() > ReadingLog.FIRST) {
      return;
    }
    List<Time> times = log.entries().stream().map(ReadingLog.Entry::time).toList();
    List<Time> others = times.subList(0, times.size() - 1);
    if (timeline.isMisdated(times.get(others.size()), others)) {
      ReadingLog.Entry first = log.removeLast();
      timeline.withdraw(
          new Reading(first.time(), channels.names(), widened(first)),
          others.get(others.size() - 1));
      learnAgain(log, Double.NaN, Map.of(), events);
      events.timing = Timing.NEW;
      events.released = -1;
    }
  }

  private double[] widened(ReadingLog.Entry entry) {
    double[] values = Arrays.copyOf(entry.values(), channels.names().size());
    Arrays.fill(values, entry.values().length, values.length, Double.NaN);
    return values;
  }

  /** Learns the readings that wait after an outage, since no more will come to bear them out. */
  public void endOfInput(Events events) {
    List<Reading> held = timeline.releaseAfterOutage();
    if (!held.isEmpty()) {
      events.released = held.size();
      Reading last = held.get(held.size() - 1);
      learnInTurn(held.subList(0, held.size() - 1), last, timeline.interval(last), events);
    }
  }

  private static Alert setBack(Reading reading, double by, Events events) {
    String message =
        "The stream's clock was set back by about %s, so a new trajectory begins. What was learned is kept. If that is a mistake, correct the sender's clock."
            .formatted(reading.time() instanceof Time.Dated ? Durations.roughly(by) : (float) by);
    return new Alert(events.sequence, reading.time(), Alert.Kind.CLOCK, null, message, null);
  }

  /** Once held readings are let go the stream has changed, and so none of these is rejected. */
  private void learnInTurn(List<Reading> held, Reading reading, double interval, Events events) {
    if (held.isEmpty()) {
      learn(reading, interval, events);
      return;
    }
    for (int i = 0; i <= held.size(); i++) {
      Reading next = i < held.size() ? held.get(i) : reading;
      double after = timeline.interval(next);
      events.forecast = null;
      try {
        if (!(after <= 0)) {
          learn(next, after, events);
        } else if (engine.findsSteps()) {
          learnOlder(next, -after, true, events);
        }
      } catch (RejectedException unusable) {
        // It counts as missing.
      }
    }
    // No forecast that was made before the gap reaches past it.
    events.steps = 0;
  }

  private void learn(Reading reading, double interval, Events events) {
    Time time = reading.time();
    double stepBefore = engine.step();
    Reading planned = plans.complete(reading, stepBefore, engine.reach());
    double[] values = arrange(planned);
    int alerts = events.alerts.size();
    engine.learn(time, values, planned.plan(), interval, events);
    plans.moveTo(planned, settings.controls());
    if (log == null || time == null || (Double.isNaN(interval) && !log.entries().isEmpty())) {
      log = null;
    } else {
      log.append(time, values.clone());
      double ratio = engine.step() / stepBefore;
      boolean misjudged =
          log.entries().size() > 2
              && log.entries().size() <= ReadingLog.FIRST
              && isEven()
              && Math.max(ratio, 1 / ratio) > MISJUDGED;
      if (misjudged || log.isWorthLearningAgain()) {
        events.alerts.subList(alerts, events.alerts.size()).clear();
        learnAgain(log, misjudged ? engine.step() : Double.NaN, planned.plan(), events);
      }
    }
    accepted(reading, values, interval, events);
  }

  /** Returns false, with nothing changed, if the stream already has all of its values. */
  private boolean learnOlder(Reading reading, double age, boolean unseen, Events events) {
    Time time = Objects.requireNonNull(reading.time());
    List<String> before = channels.names();
    double[] values = arrange(reading);
    boolean wider = !before.equals(channels.names());
    if (!wider && log != null && log.contains(time, values)) {
      return false;
    }
    Novelty novelty =
        unseen || wider || log != null
            ? Novelty.ALL
            : timeline.forgetsGaps() ? Novelty.ANY : Novelty.CHANNELS;
    Engine.Placed placed = engine.learnOlder(time, values, reading.plan(), age, novelty, events);
    if (placed == Engine.Placed.NOWHERE) {
      return false;
    }
    events.timing = age > 0 ? Timing.OLDER : Timing.NEW;
    if (log != null && placed == Engine.Placed.ON_GRID) {
      log.append(time, values.clone());
    } else if (log != null) {
      log.insert(time, values.clone());
      if (log.isOver(true, isEven()) && log.isWorthLearningAgain()) {
        learnAgain(log, Double.NaN, Map.of(), events);
        events.forecast = null;
      }
    }
    accepted(reading, values, -age, events);
    return true;
  }

  /** The log cannot tell a channel from another that has taken its place. */
  private double[] arrange(Reading reading) {
    List<String> before = channels.names();
    double[] values = channels.arrange(reading, engine);
    List<String> after = channels.names();
    log = after.size() > before.size() || after.equals(before) ? log : null;
    return values;
  }

  private void accepted(Reading reading, double[] values, double interval, Events events) {
    if (engine.findsSteps()) {
      channels.hear(values, engine);
    }
    timeline.add(reading, interval, engine.step(), isEven());
    channels.report(reading, events);
    log = log == null || log.isOver(engine.findsSteps(), isEven()) ? null : log;
  }

  private boolean isEven() {
    return engine.resampler().sampling() == Sampling.EVEN;
  }

  /**
   * Begins anew with all readings in order. Only the last has an outcome.
   *
   * @param step to take them for steps of; NaN to find it
   */
  private void learnAgain(ReadingLog all, double step, Map<String, double[]> plan, Events events) {
    List<Alert> told = engine.verification().openAlerts();
    engine = new Engine(engine.form(), settings, channels.names());
    engine.resampler().assume(step);
    Time newest = null;
    for (int i = 0, count = all.entries().size(); i < count; i++) {
      ReadingLog.Entry entry = all.entries().get(i);
      double[] values = widened(entry);
      Extent extent = events.extent == Extent.NOTHING ? Extent.NOTHING : Extent.of(i, settings);
      Events own = i < count - 1 ? new Events(events.sequence, extent) : events;
      if (i == count - 1) {
        engine.refreshSoon();
      }
      double interval = Timeline.between(newest, entry.time());
      if (interval <= 0) {
        engine.learnOlder(entry.time(), values, Map.of(), -interval, Novelty.ALL, own);
      } else {
        engine.learn(entry.time(), values, i < count - 1 ? Map.of() : plan, interval, own);
        newest = entry.time();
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

  /** Takes settings with the same observables. */
  public void adjust(Settings changed) {
    engine.adjust(changed);
    if (!SettingsChanges.keepValues(settings, changed)) {
      engine.refreshSoon();
    }
    List<Maintenance> before = settings.maintenance();
    settings = changed;
    passOverJoined();
    if (timeline.newest() instanceof Time.Dated newest) {
      follow(before, newest);
    }
  }

  /**
   * A young stream still has all its readings, and so can also learn those of a window that went.
   */
  private void follow(List<Maintenance> before, Time.Dated newest) {
    List<Maintenance> now = settings.maintenance();
    List<Maintenance> changed =
        Stream.concat(before.stream(), now.stream())
            .filter(
                window ->
                    before.contains(window) != now.contains(window)
                        && !window.from().isAfter(newest.instant()))
            .toList();
    // Learning again would raise anew an alert that has nothing to do with them.
    boolean alerted =
        engine.verification().openAlerts().stream()
            .anyMatch(alert -> !settings.inMaintenance(alert.time()));
    if (log != null && !changed.isEmpty() && !alerted) {
      learnAgain(log, Double.NaN, Map.of(), new Events(0, Extent.HORIZON));
    } else {
      changed.stream().filter(now::contains).forEach(window -> engine.exclude(window, newest));
    }
  }

  public State save() {
    return StateBinder.save(this).put("engine", engine.save());
  }
}
