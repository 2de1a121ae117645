package dev.prone.forecast.engine;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.field.RankSwitch;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.forecast.time.OlderRow.Novelty;
import dev.prone.forecast.time.Placement;
import dev.prone.forecast.time.Placement.Position;
import dev.prone.forecast.time.Plans;
import dev.prone.forecast.time.Resampler;
import dev.prone.forecast.time.SenderClock;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.Durations;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a stream's engine each snapshot once, in the place that its time calls for. */
public final class Intake {
  private final transient Plans plans;
  private transient Settings settings;
  private Timeline timeline = new Timeline();
  private transient StreamChannels channels;
  private transient LoggedEngine learning;
  private @Nullable Rollback rollback;

  /** What the model cannot do, until the next input tells it, and whether its width was told of. */
  private final List<String> untold = new ArrayList<>(0);

  private boolean toldOfWidth;

  public Intake(Settings settings, Plans plans, Snapshot first) {
    this.settings = settings;
    this.plans = plans;
    begin(first);
  }

  /** The one that was saved under these settings. */
  public Intake(Settings settings, Plans plans, State saved) {
    this.settings = settings;
    this.plans = plans;
    load(saved);
  }

  private void begin(Snapshot first) {
    timeline = new Timeline();
    timeline.passOver(settings);
    channels =
        new StreamChannels(
            settings,
            first instanceof Reading reading ? plans.complete(reading, Double.NaN, 0) : first);
    learning =
        new LoggedEngine(EngineForm.of(settings, channels.names(), first), settings, channels);
  }

  private void load(State saved) {
    StateBinder.load(this, saved);
    timeline.passOver(settings);
    channels = StateBinder.load(new StreamChannels(settings, null), saved.getChild("channels"));
    learning = new LoggedEngine(settings, channels, saved.getChild("engine"));
  }

  public State save() {
    return StateBinder.save(this)
        .put("channels", StateBinder.save(channels))
        .put("engine", learning.save());
  }

  /** Whether it keeps a copy of itself from before its newest reading. */
  public boolean holdsCopy() {
    return rollback != null && rollback.before() != null;
  }

  public Engine engine() {
    return learning.engine();
  }

  public void take(Pair pair, Events events) {
    if (!events.muted) {
      learning.learn(pair, timeline.continues(pair), events);
      timeline.add(pair);
      rollback = null;
    }
    tell(null, events);
  }

  public void take(Reading reading, SenderClock clock, Events events) {
    Placement placement = place(reading, clock);
    double interval = placement.interval();
    if (clock != SenderClock.RUNNING && settings.controlsFrom().isEmpty()) {
      Plans.refuseStray(reading, settings.controls(), channels.names(), interval / engine().step());
    }
    Rollback open = continued(reading, placement);
    if (open != null && (open.isDue() || placement.position() == Position.SET_BACK)) {
      rollBack(open, reading, events);
      return;
    }
    switch (placement.position()) {
      case NEWEST -> takeNewest(reading, interval, clock, events);
      case OLDER, COVERED -> {
        boolean unseen = placement.position() == Position.OLDER;
        Novelty novelty =
            unseen ? Novelty.ALL : timeline.forgetsGaps() ? Novelty.ANY : Novelty.CHANNELS;
        if (!learnOlder(reading, -interval, novelty, events)) {
          throw timeline.reject(reading, placement, false);
        }
        rollback = witness(open, reading);
      }
      case KNOWN, LATE -> throw timeline.reject(reading, placement, witness(open, reading) != null);
      case FAR -> hold(reading, events);
      case SET_BACK -> {
        channels.check(reading, engine());
        Time newest = timeline.newest();
        List<Reading> since = timeline.setBack(reading);
        double back = Timeline.between((since.isEmpty() ? reading : since.get(0)).time(), newest);
        events.alerts.add(setBack(reading, back, events));
        learnInTurn(since, reading, events);
      }
    }
    timeline.note(placement);
    tell(reading.time(), events);
  }

  /** Keeps what a reading that was rejected shows of its clock. */
  public void noteRejected(Reading reading, SenderClock clock) {
    Placement placement = place(reading, clock);
    // An earlier release may have waited for more readings before it followed a clock.
    if (placement.position() != Position.SET_BACK) {
      timeline.noteRejected(reading, placement);
      witness(
          placement.position() == Position.LATE ? continued(reading, placement) : null, reading);
    }
  }

  private Placement place(Reading reading, SenderClock clock) {
    return timeline.place(
        reading, clock, engine().step(), engine().findsSteps(), engine().isEven());
  }

  private void takeNewest(Reading reading, double interval, SenderClock clock, Events events) {
    channels.check(reading, engine());
    List<Reading> due = timeline.dueBefore(reading, interval);
    Rollback back = null;
    if (timeline.isEmpty() && reading.time() != null && learning.isYoung()) {
      back = new Rollback(null, null, reading.kept(), new ArrayList<>(0));
    } else if (clock != SenderClock.RUNNING
        && due.isEmpty()
        && engine().resampler().isUnusual(interval, Rollback.SHORT_GAP)) {
      State before = save();
      before.remove("rollback");
      back = Rollback.to(before, timeline.newest(), reading);
    }
    learnInTurn(due, reading, events);
    events.released = due.size();
    rollback = back;
  }

  /** The way back, if this reading speaks for taking it. */
  private @Nullable Rollback continued(Reading reading, Placement placement) {
    Position position = placement.position();
    boolean behind =
        position == Position.OLDER || position == Position.LATE || position == Position.SET_BACK;
    return rollback != null
            && behind
            && timeline.interval(reading) < 0
            && rollback.isContinuedBy(reading)
        ? rollback
        : null;
  }

  private static @Nullable Rollback witness(@Nullable Rollback open, Reading reading) {
    if (open != null) {
      open.since().add(reading.kept());
    }
    return open;
  }

  /** Goes on as if the newest reading had been held, and those since had come in their turn. */
  private void rollBack(Rollback open, Reading reading, Events events) {
    channels.check(reading, engine());
    State before = open.before();
    if (before == null) {
      begin(open.newest());
    } else {
      load(before);
    }
    rollback = null;
    learnInTurn(open.since(), reading, events);
    timeline.postpone(open.newest());
    events.released = -1;
  }

  private void hold(Reading reading, Events events) {
    channels.check(reading, engine());
    List<Reading> agreeing = timeline.hold(reading, engine().step());
    if (agreeing.isEmpty()) {
      rollback = null;
      events.timing = Timing.HELD;
      return;
    }
    double gap = timeline.interval(agreeing.get(0));
    if (learning.isYoung() && timeline.isOutvotedBy(gap)) {
      learning = new LoggedEngine(engine().form(), settings, channels);
      timeline.interrupt();
    } else if (gap < 0) {
      events.alerts.add(setBack(reading, -gap, events));
      timeline.interrupt();
    }
    events.released = agreeing.size() - 1;
    // The last of them is this one, but without its plan.
    learnInTurn(agreeing.subList(0, agreeing.size() - 1), reading, events);
  }

  /** Learns the readings that wait after an outage, since no more will come to bear them out. */
  public void endOfInput(Events events) {
    List<Reading> held = timeline.releaseAfterOutage();
    if (!held.isEmpty()) {
      events.released = held.size();
      learnInTurn(held.subList(0, held.size() - 1), held.get(held.size() - 1), events);
    }
  }

  /**
   * For a clock whose first reading lies so long before the newest, and was due a step after it.
   */
  private Alert setBack(Reading reading, double before, Events events) {
    double by = before + (engine().step() > 0 ? engine().step() : 0);
    String message =
        "The stream's clock was set back by about %s, so a new trajectory begins. What was learned is kept. If that is a mistake, correct the sender's clock."
            .formatted(reading.time() instanceof Time.Dated ? Durations.roughly(by) : (float) by);
    return new Alert(events.sequence, reading.time(), Alert.Kind.CLOCK, null, message, null);
  }

  /** Once held readings are let go the stream has changed, and so none of these is rejected. */
  private void learnInTurn(List<Reading> held, Reading reading, Events events) {
    if (held.isEmpty()) {
      learn(reading, timeline.interval(reading), events);
      return;
    }
    for (int i = 0; i <= held.size(); i++) {
      Reading next = i < held.size() ? held.get(i) : reading;
      double after = timeline.interval(next);
      events.forecast = null;
      try {
        if (!(after <= 0)) {
          learn(next, after, events);
        } else if (engine().findsSteps()) {
          learnOlder(next, -after, Novelty.ALL, events);
        }
      } catch (RejectedException unusable) {
        // It counts as missing.
      }
    }
    events.timing = events.forecast == null ? events.timing : Timing.NEW;
    // No forecast that was made before the gap reaches past it.
    events.steps = 0;
  }

  private void learn(Reading reading, double interval, Events events) {
    Reading planned = plans.complete(reading, engine().step(), engine().reach());
    learning.learn(planned, interval, events);
    plans.moveTo(planned, settings.controls());
    timeline.add(reading, interval, engine().step(), engine().isEven());
    rollback = null;
  }

  private boolean learnOlder(Reading reading, double age, Novelty novelty, Events events) {
    boolean learned = learning.learnOlder(reading, age, novelty, events);
    if (learned) {
      events.timing = age > 0 ? Timing.OLDER : Timing.NEW;
      timeline.add(reading, -age, engine().step(), engine().isEven());
    }
    return learned;
  }

  private void tell(@Nullable Time time, Events events) {
    String caveat =
        !toldOfWidth && engine().forecaster() instanceof RankSwitch form ? form.caveat() : null;
    if (caveat != null) {
      untold.add(caveat);
      toldOfWidth = true;
    }
    while (!untold.isEmpty()) {
      events.alerts.add(
          new Alert(events.sequence, time, Alert.Kind.UNSUPPORTED, null, untold.remove(0), null));
    }
  }

  /** Of the present trajectory, since the times of earlier ones are not kept. */
  public Optional<RememberedReadings> history() {
    double from = timeline.start() - (engine().step() > 0 ? engine().step() : 0);
    return engine()
        .history(timeline.newest())
        .map(all -> all.between(from, Double.POSITIVE_INFINITY));
  }

  /** As in {@link Placement#interval}. */
  public double interval(Reading reading) {
    return timeline.interval(reading);
  }

  /** Forecasts anew from the newest reading, if a record has changed the plan within its reach. */
  public void replan(Reading record, Events events) {
    Engine engine = engine();
    double steps = timeline.interval(record) / engine.step();
    Time newest = timeline.newest();
    // One for the next step alone is mostly a reading whose other channels are about to come.
    if (newest != null && steps > Resampler.JITTER && steps < engine.reach() + 1) {
      engine.forecastAgain(newest, plans.from(newest, engine.step(), engine.reach()), events);
    }
  }

  /** Takes settings with the same observables. */
  public void adjust(Settings changed) {
    for (Maintenance kept : learning.adjust(changed, timeline.newest())) {
      if ((double) kept.to().getEpochSecond() > timeline.start()) {
        untold.add(
            "The stream's model keeps no history, so it cannot unlearn what it read of the window from %s to %s. Reset the stream to be rid of that, or give it a 'half-life'."
                .formatted(kept.from(), kept.to()));
      }
    }
    settings = changed;
    timeline.passOver(changed);
    rollback = null;
  }
}
