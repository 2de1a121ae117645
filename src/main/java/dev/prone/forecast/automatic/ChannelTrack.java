package dev.prone.forecast.automatic;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.joint.JointInput;
import dev.prone.forecast.screen.Screen;
import dev.prone.forecast.screen.Verdict;
import dev.prone.forecast.time.OlderRow;

/**
 * Takes one channel's readings through the screen and into its history, which has a step for each
 * time that the channel is expected to report. Its forecast stands in for a few values that are
 * missing.
 */
final class ChannelTrack {
  /** After so many stand-ins in a row the channel is taken to be away. */
  private static final int MAX_STAND_INS = 24;

  /** What one of the stream's steps did to the history. */
  enum Effect {
    NONE,
    ADDED,
    /** A step was added, and earlier ones were changed. */
    REVISED,
    /** It was begun anew. */
    REPLACED,
    /** The same, and in a new scale. */
    RESCALED
  }

  private Screen screen = new Screen();
  private History history = new History();
  private ReportingInterval interval = new ReportingInterval();

  private Backfill backfill = new Backfill();

  /** The last reading that was not bad, and whether the screen has yet to decide on it. */
  private double latest = Double.NaN;

  private boolean undecided;

  /** Scaled: at the channel's latest step, and as forecast for its next; NaN after a break. */
  private double value;

  private double expected = Double.NaN;
  private int standIns;

  /** The stream's steps since the channel's latest step; negative if that is not known. */
  private long waited = -1;

  /** The same since its latest reading, within one run of the stream. */
  private long silent = -1;

  /** Ends a run. The next begins after this many missing steps, or negative if that is unknown. */
  void interrupt(long gap) {
    waited = gap < 0 || waited < 0 ? -1 : waited + gap;
    silent = -1;
    expected = Double.NaN;
  }

  /** Moves on one step of the stream, with NaN for no reading. */
  Effect step(double reading, Screen.Role role) {
    waited += waited < 0 ? 0 : 1;
    silent += silent < 0 ? 0 : 1;
    if (Double.isNaN(reading)) {
      return interval.isOverdue(waited) ? standIn(waited - interval.steps()) : Effect.NONE;
    }
    boolean newInterval = silent > 0 && interval.changesWith(silent);
    silent = 0;
    if (newInterval) {
      history = new History();
      expected = Double.NaN;
    } else if (history.count() > 0 && isAway()) {
      // One step without a value keeps apart what may owe nothing to each other.
      history.skip(waited < 0 ? 1 : Math.round((double) waited / interval.steps()) - 1);
    }
    double foreseen = isAway() && waited >= 0 ? value : expected;
    Effect effect = take(reading, screen.judge(reading, scale().unscaled(foreseen), role, history));
    return newInterval && effect != Effect.RESCALED ? Effect.REPLACED : effect;
  }

  /** A step that the whole stream skipped says nothing of how often one of its channels reports. */
  void streamSkipped() {
    silent = interval.steps() == 1 ? -1 : silent;
  }

  /**
   * Takes a reading of a step that has passed. The effect is that of a step if it is the channel's
   * newest, and {@code REVISED} if the history's steps have new indexes.
   */
  Effect fill(double reading, OlderRow row, Screen.Role role, boolean counter, double turn) {
    boolean placed = waited >= 0 && history.count() > 0;
    long ahead = placed ? ahead(row.back()) : 1;
    if (ahead > 0 && (placed || row.unseen() || history.count() == 0)) {
      history.skip(placed ? ahead - 1 : Math.min(1, history.count()));
      Effect effect = take(reading, screen.judge(reading, Double.NaN, role, history));
      waited = Math.round(row.back());
      expected = waited < interval.steps() ? expected : Double.NaN;
      return effect == Effect.NONE ? Effect.ADDED : effect;
    }
    long index = history.count() - 1 + ahead;
    boolean before = index < 0 && -ahead < History.REACH;
    if (!(before || backfill.hasRoom(history, index, row))
        || !backfill.believes(reading, screen, counter || turn > 0, row)) {
      return Effect.NONE;
    }
    if (before) {
      // With room to spare, so that an export which runs backwards is not copied for each reading.
      history = history.withRoomBefore(Math.max(-index, history.count() / 8));
      screen.forgetIndexes();
      index = history.count() - 1 + ahead;
    }
    if (backfill.hasRoom(history, index, row)) {
      backfill.write(history, index, reading, row, scale(), counter, turn);
    }
    return before ? Effect.REVISED : Effect.ADDED;
  }

  /** From the history's newest step to one that lies so many of the stream's back. */
  private long ahead(double back) {
    return Math.round((waited - back) / interval.steps());
  }

  /** Empties the steps from so many of the stream's back until before so many. */
  void exclude(long from, long until) {
    if (waited >= 0) {
      long newest = history.count() - 1;
      history.clear(
          newest + ahead((double) from), Math.min(newest + 1, newest + ahead((double) until)));
      expected = Double.isNaN(history.at(newest)) ? Double.NaN : expected;
    }
  }

  boolean hasReading(double back) {
    long index = history.count() - 1 + ahead(back);
    return waited >= 0 && !history.isStandIn(index) && !Double.isNaN(history.meanAt(index));
  }

  private Effect take(double reading, Verdict verdict) {
    if (verdict != Verdict.BAD) {
      latest = reading;
      undecided = verdict == Verdict.UNDECIDED;
    }
    if (verdict == Verdict.BAD || verdict == Verdict.UNDECIDED) {
      Effect effect = standIn(0);
      if (effect == Effect.NONE) {
        history.skip(1);
        waited = 0;
      }
      return effect;
    }
    history = verdict == Verdict.RESTARTED ? new History() : history;
    value = scale().scaled(reading);
    expected = value;
    history.add(value, true);
    standIns = 0;
    waited = 0;
    return switch (verdict) {
      case RESTARTED -> Effect.RESCALED;
      case CHANGED -> Effect.REVISED;
      default -> Effect.ADDED;
    };
  }

  private Effect standIn(long overdue) {
    expected = ++standIns > MAX_STAND_INS ? Double.NaN : expected;
    if (isAway()) {
      standIns = MAX_STAND_INS;
      return Effect.NONE;
    }
    value = expected;
    history.add(value, false);
    waited = overdue;
    return Effect.ADDED;
  }

  /** Whether its history has stopped short of the present. */
  boolean isAway() {
    return Double.isNaN(expected);
  }

  /** Whether its history's newest value is a reading of the stream's present step. */
  boolean isObserved() {
    return !isAway() && waited == 0 && standIns == 0;
  }

  /** Takes the scaled forecast of its next step. */
  void expect(double next) {
    expected = next;
  }

  /** Lays the history out in steps of another length. Values between the old ones are stand-ins. */
  void resample(StreamClock.RateChange change) {
    History old = history;
    long last = old.count() - 1;
    long steps =
        (long) Math.min((double) History.REACH, Math.max(0, last - change.early()) / change.ratio())
            + Math.min(1, old.count());
    history = new History();
    for (long back = steps - 1; back >= 0; back--) {
      double index = Math.max(0, last - Math.max(0, change.oldSteps(back + 1.0) - 1));
      double before = old.at((long) index);
      double part = index - Math.floor(index);
      double between = part == 0 ? before : before + part * (old.at((long) index + 1) - before);
      history.add(between, change.ratio() > 1 || index == (double) (last - back));
    }
  }

  void shift(double jump) {
    screen.shift(jump);
    latest += jump;
  }

  /** The channel as the joint members see it. A control counts as set, however odd its value. */
  JointInput input(boolean control) {
    return new JointInput(
        control && undecided ? scale().scaled(latest) : value,
        isObserved(),
        !isAway() && interval.steps() == 1);
  }

  /**
   * Scaled, so many of the stream's steps ago. The newest value is held; NaN where there is none.
   */
  double before(long steps) {
    double index = history.count() - 1 - (double) (steps - Math.max(0, waited)) / interval.steps();
    if (index >= history.count() - 1) {
      return value;
    }
    double part = index - Math.floor(index);
    double earlier = history.at((long) Math.floor(index));
    return part == 0 ? earlier : earlier + part * (history.at((long) Math.ceil(index)) - earlier);
  }

  History history() {
    return history;
  }

  Scale scale() {
    return screen.scale();
  }

  double latest() {
    return latest;
  }

  boolean isUndecided() {
    return undecided;
  }

  /** The stream's steps in one of the channel's. */
  int interval() {
    return interval.steps();
  }

  /** The stream's steps since the newest in the history. */
  long waited() {
    return waited;
  }
}
