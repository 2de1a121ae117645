package dev.prone.forecast.time;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.support.State;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Places each reading after the one before it, whatever the sender's clock does. */
public final class Timeline {
  public static final long BYTES = 1600;

  /** Readings further apart than this many steps have a long gap between them. */
  static final int MAX_STEPS = 4;

  /** Intervals up to this many steps are one step with jitter. */
  public static final double JITTER = 1.6;

  /** This many late readings in a row, each after the other, mean that the clock was set back. */
  private static final int SET_BACK_AFTER = 4;

  /** Readings remembered, to tell a sender that repeats itself from a clock set back. */
  private static final int REMEMBERED = 128;

  /**
   * A reading's place, not yet taken.
   *
   * @param steps as in {@link TimedRow#steps}
   * @param interval since the reading before, or NaN if that says nothing about the step
   * @param step the sampling step as known before this reading, or else its interval
   */
  public record Placement(Reading reading, int steps, double interval, double step) {
    /** The reading as a step of its own, with these values. */
    public TimedRow row(double[] values) {
      Time time = reading.time();
      return new TimedRow(
          values,
          steps,
          time == null ? Double.NaN : time.value(),
          time instanceof Time.Dated,
          step);
    }
  }

  private SamplingStep sampling = new SamplingStep();
  private boolean joined;
  private @Nullable String trajectory;
  private @Nullable Time last;

  /** The time before a long gap, while just one reading lies beyond it and may be misdated. */
  private @Nullable Time beforeGap;

  private @Nullable Time lastLate;
  private int lateRun;
  private long[] fingerprints = new long[REMEMBERED];
  private long placed;
  private long lastPairEnd;

  /** In seconds or plain units; 1 with no time, and NaN until known. */
  public double step() {
    return last == null ? 1 : sampling.step();
  }

  public boolean isTimed() {
    return last != null;
  }

  /** Finds a reading's place, or rejects it as a duplicate or as late. */
  public Placement place(Reading reading) {
    Time time = reading.time();
    boolean continues = joined && Objects.equals(reading.trajectory(), trajectory);
    if (time == null) {
      return new Placement(reading, continues && last == null ? 1 : 0, Double.NaN, 1);
    }
    double interval = continues ? between(last, time) : Double.NaN;
    if (interval > 0) {
      double step = Double.isNaN(sampling.step()) ? interval : sampling.step();
      return new Placement(reading, steps(interval / step), interval, step);
    }
    if (interval <= 0
        && !(between(beforeGap, time) > 0 && interval < 0 && nearerTheOldClock(time))) {
      rejectUnlessSetBack(reading, time, interval);
    }
    return new Placement(reading, 0, Double.NaN, sampling.step());
  }

  private boolean nearerTheOldClock(Time time) {
    return between(beforeGap, time) < -between(last, time);
  }

  static int steps(double ratio) {
    if (ratio < JITTER) {
      return 1;
    }
    return ratio < MAX_STEPS + 0.5 ? (int) Math.round(ratio) : 0;
  }

  private void rejectUnlessSetBack(Reading reading, Time time, double interval) {
    if (interval == 0 || remembers(reading)) {
      throw new RejectedException(
          Reason.DUPLICATE,
          "The stream already has a reading at "
              + time
              + ". Send each time once, with all its channels in one reading, and give each sensor a stream of its own.");
    }
    int run = between(lastLate, time) > 0 ? lateRun + 1 : 1;
    if (run < SET_BACK_AFTER) {
      // Only a reading that is rejected as late may leave a trace: the journal keeps no others.
      lateRun = run;
      lastLate = time;
      throw new RejectedException(
          Reason.LATE,
          "The reading at "
              + time
              + " comes after one at "
              + last
              + ". Send readings in order of time, or change 'trajectory' to begin anew.");
    }
  }

  private boolean remembers(Reading reading) {
    long fingerprint = fingerprint(reading);
    for (long remembered : fingerprints) {
      if (remembered == fingerprint) {
        return true;
      }
    }
    return false;
  }

  /** Takes the place that {@link #place} found. */
  public void advance(Placement placement) {
    Reading reading = placement.reading();
    boolean measured = !Double.isNaN(placement.interval());
    boolean mayBeGap = placement.steps() == 0 || Double.isNaN(sampling.step());
    beforeGap = measured && mayBeGap ? last : null;
    if (measured) {
      sampling.add(placement.interval());
    }
    last = reading.time();
    trajectory = reading.trajectory();
    joined = true;
    lastLate = null;
    lateRun = 0;
    if (last != null) {
      fingerprints[(int) (placed++ % fingerprints.length)] = fingerprint(reading);
    }
  }

  /** Takes a pair, and returns 1 if it begins where the pair before it ended, or else 0. */
  public int advance(Pair pair) {
    boolean follows = !joined && lastPairEnd == fingerprint(pair.x());
    interrupt();
    lastPairEnd = fingerprint(pair.y());
    return follows ? 1 : 0;
  }

  /** Keeps the next reading from being joined to the last. */
  public void interrupt() {
    joined = false;
  }

  /** NaN unless both times are of one kind. */
  private static double between(@Nullable Time from, Time to) {
    if (from instanceof Time.Dated start && to instanceof Time.Dated end) {
      // Not by value(), which has too few digits left for readings microseconds apart.
      long seconds = end.instant().getEpochSecond() - start.instant().getEpochSecond();
      return seconds + (end.instant().getNano() - start.instant().getNano()) / 1e9;
    }
    return from instanceof Time.Plain && to instanceof Time.Plain
        ? to.value() - from.value()
        : Double.NaN;
  }

  public State save() {
    State state =
        new State()
            .put("cadence", sampling.save())
            .put("joined", joined)
            .put("lateRun", lateRun)
            .put("fingerprints", fingerprints)
            .put("placed", placed)
            .put("lastPairEnd", lastPairEnd);
    SavedTime.put(state, "last", last);
    SavedTime.put(state, "beforeGap", beforeGap);
    SavedTime.put(state, "lastLate", lastLate);
    return trajectory == null ? state : state.put("trajectory", trajectory);
  }

  public static Timeline restore(State state) {
    Timeline timeline = new Timeline();
    timeline.sampling = SamplingStep.restore(state.getChild("cadence"));
    timeline.joined = state.getBoolean("joined");
    timeline.lateRun = state.getInt("lateRun");
    timeline.fingerprints = state.getLongs("fingerprints");
    timeline.placed = state.getLong("placed");
    timeline.lastPairEnd = state.getLong("lastPairEnd");
    timeline.last = SavedTime.get(state, "last");
    timeline.beforeGap = SavedTime.get(state, "beforeGap");
    timeline.lastLate = SavedTime.get(state, "lastLate");
    timeline.trajectory = state.has("trajectory") ? state.getString("trajectory") : null;
    return timeline;
  }

  /** Of the time and the values, in whatever order the channels come. */
  private static long fingerprint(Reading reading) {
    long time = Double.doubleToLongBits(Objects.requireNonNull(reading.time()).value());
    return time + fingerprint(reading.values());
  }

  private static long fingerprint(double[] values) {
    long sum = 1;
    for (double value : values) {
      sum += Long.rotateLeft(Double.doubleToLongBits(value) * 0x9E3779B97F4A7C15L, 31);
    }
    return sum;
  }
}
