package dev.prone.forecast.time;

import static dev.prone.forecast.time.KnownReadings.timeOf;
import static dev.prone.forecast.time.Misdating.FEW;
import static dev.prone.forecast.time.Misdating.YEAR;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.time.ClockEvidence.Batch;
import dev.prone.forecast.time.Placement.Position;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Places each reading by its time, whatever order it comes in and whatever its clock does. */
public final class Timeline {
  private static final int MAX_HELD = 64;

  /** On a grid, readings up to so many steps apart have none missing between them. */
  private static final double GRID_REACH = 8;

  private final KnownReadings known = new KnownReadings();
  private final HeldReadings held = new HeldReadings(MAX_HELD);

  private final OlderReadings older = new OlderReadings();

  /** The channels that do not tell readings apart. */
  private transient List<String> passedOver = List.of();

  private boolean joined;
  private @Nullable String trajectory;
  private @Nullable Time last;

  /** Since the last break or jump of the clock: the readings, and the earliest time. */
  private long count;

  private double start;

  /** How far the clock jumped ahead to get there, if by a year or more; otherwise infinite. */
  private double jump = Double.POSITIVE_INFINITY;

  private long lastPairEnd;

  /**
   * Finds a reading's place, and changes nothing.
   *
   * @param fills whether the stream can learn older readings
   * @param even whether each of its readings is a step of its own
   */
  public Placement place(
      Reading reading, SenderClock clock, double step, boolean fills, boolean even) {
    double interval = interval(reading);
    ClockEvidence evidence = older.evidence();
    ClockEvidence calm = evidence.afterNewest();
    if (held.contains(reading)) {
      return new Placement(Position.KNOWN, interval, evidence);
    }
    if (reading.time() == null) {
      return new Placement(Position.NEWEST, interval, calm);
    }
    boolean repeating = evidence.batch() == Batch.REPEATED;
    if (interval > 0 && !(repeating && known.covers(reading))) {
      boolean far = clock == SenderClock.AHEAD || misdating().isFarAhead(interval, step);
      return new Placement(far ? Position.FAR : Position.NEWEST, interval, calm);
    }
    KnownReadings.Comparison sample = known.compare(own(reading), step);
    boolean covered = known.covers(reading);
    // A trajectory may begin at any time, so an earlier one is known only by its values.
    boolean earlier =
        Double.isNaN(interval)
            ? sample.conflict() < -1
            : sample.beforeSetBack() || (repeating && interval <= 0 && sample.conflict() > 0);
    if (sample.known() ? earlier : repeating && covered) {
      return new Placement(Position.KNOWN, interval, new ClockEvidence(Batch.REPEATED, 0));
    }
    if (!(interval <= 0)) {
      return new Placement(Position.NEWEST, interval, calm);
    }
    double before = start - timeOf(reading);
    if (!covered && (before > jump / 2 || misdating().isFarBack(before, step))) {
      return new Placement(
          clock == SenderClock.RECORDED ? Position.LATE : Position.FAR, interval, evidence);
    }
    if (clock == SenderClock.RUNNING
        && sample.overtaken()
        && !(sample.known() && sample.conflict() < 0)) {
      return new Placement(Position.SET_BACK, Double.NaN, calm);
    }
    // A stream that must reject late readings follows them, unless they may be an older export.
    boolean follows = !fills && !(count >= FEW && last instanceof Time.Dated);
    OlderReadings.Context stream =
        new OlderReadings.Context(known, start, step, even, fills, follows);
    return older.place(reading, interval, sample, clock == SenderClock.RECORDED, stream);
  }

  /** What another stream supplied may have been revised by the time that a reading comes again. */
  public void passOver(Settings settings) {
    passedOver = settings.controlsFrom().isPresent() ? settings.controls() : List.of();
  }

  private Reading own(Reading reading) {
    if (passedOver.isEmpty()) {
      return reading;
    }
    double[] values = new double[reading.values().length];
    Arrays.setAll(
        values,
        c -> passedOver.contains(reading.channels().get(c)) ? Double.NaN : reading.values()[c]);
    return new Reading(reading.time(), reading.channels(), values, reading.trajectory(), Map.of());
  }

  private Misdating misdating() {
    return new Misdating(last instanceof Time.Dated);
  }

  /** As in {@link Placement#interval}. */
  public double interval(Reading reading) {
    if (!joined || !Objects.equals(reading.trajectory(), trajectory)) {
      return Double.NaN;
    }
    return reading.time() == null && last == null ? 1 : between(last, reading.time());
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public @Nullable Time newest() {
    return last;
  }

  /** NaN unless both times are of one kind. */
  public static double between(@Nullable Time from, @Nullable Time to) {
    if (from instanceof Time.Dated start && to instanceof Time.Dated end) {
      // Not by value(), which has too few digits left for readings microseconds apart.
      long seconds = end.instant().getEpochSecond() - start.instant().getEpochSecond();
      return seconds + (end.instant().getNano() - start.instant().getNano()) / 1e9;
    }
    return from instanceof Time.Plain start && to instanceof Time.Plain end
        ? end.value() - start.value()
        : Double.NaN;
  }

  /** Whether a reading among earlier ones may yet lie in a gap, which has been forgotten. */
  public boolean forgetsGaps() {
    return known.hasManyGaps();
  }

  /** Keeps what the placement of a reading that was accepted showed. */
  public void note(Placement placement) {
    older.noteAccepted(placement);
  }

  /** The same for one that is rejected. Tells whether it showed anything new. */
  public boolean noteRejected(Reading reading, Placement placement) {
    return older.noteRejected(reading, placement);
  }

  /** Begins a trajectory. Returns those of its readings before this one that were rejected. */
  public List<Reading> setBack(Reading reading) {
    known.setBack();
    interrupt();
    return older.releaseBefore(reading);
  }

  /**
   * For a reading that is late, or else known. With {@code kept}, the caller keeps a trace of it.
   */
  public RejectedException reject(Reading reading, Placement placement, boolean kept) {
    boolean traced = noteRejected(reading, placement) || kept;
    boolean late = placement.position() == Position.LATE;
    String message =
        late
            ? "The reading at %s comes after one at %s, and the stream has no place for it. Send readings in order of time, or change 'trajectory' to begin anew."
                .formatted(reading.time(), last)
            : "The stream already has a reading at %s. Send each time once, and give each sensor a stream of its own."
                .formatted(reading.time());
    return new RejectedException(late ? Reason.LATE : Reason.DUPLICATE, message, traced);
  }

  /** Holds a far reading. Once enough agree, it returns them all, in order. */
  public List<Reading> hold(Reading reading, double step) {
    double gap = between(last, reading.time());
    int wanted = misdating().witnesses(gap, step, count);
    if (!held.add(reading, step > 0 ? Misdating.LONG_STEPS * step : 0, wanted)) {
      return List.of();
    }
    double from = gap < 0 ? held.runBegins() : timeOf(reading) - gap;
    return held.release(from, Math.nextUp(timeOf(reading)));
  }

  /** Those that are held after a gap of less than a year, and that nothing has contradicted. */
  public List<Reading> releaseAfterOutage() {
    return last instanceof Time.Dated && held.isUncontradicted()
        ? held.release(last.value(), last.value() + YEAR)
        : List.of();
  }

  /** Whether the few readings so far are the misdated ones, now that so far a jump is borne out. */
  public boolean isOutvotedBy(double gap) {
    return count < FEW && Math.abs(gap) > Misdating.AGES && last instanceof Time.Dated;
  }

  /** Holds a reading until the stream's time reaches it. */
  public void postpone(Reading reading) {
    held.addContradicted(reading);
  }

  /** The held readings that the stream's time has reached, with one that is now its newest. */
  public List<Reading> dueBefore(Reading reading, double interval) {
    return interval > 0 && last != null ? held.release(last.value(), timeOf(reading)) : List.of();
  }

  /** Takes a reading that was learned, as a step of its own if {@code even}. */
  public void add(Reading reading, double interval, double step, boolean even) {
    double time = reading.time() == null ? 0 : timeOf(reading);
    boolean jumped =
        interval > YEAR && last instanceof Time.Dated && misdating().isFarAhead(interval, step);
    if (Double.isNaN(interval) || jumped) {
      if (!jumped) {
        held.clear();
      }
      jump = jumped ? interval : Double.POSITIVE_INFINITY;
      count = jumped ? count : 0;
      start = time;
    }
    if (reading.time() != null) {
      known.add(
          own(reading), step * (even ? Resampler.JITTER : GRID_REACH), interval <= 0 ? -1 : count);
    }
    if (!(interval <= 0)) {
      older.followBeat(time, interval, step, even);
    }
    count++;
    start = Math.min(start, time);
    last = interval <= 0 ? last : reading.time();
    trajectory = reading.trajectory();
    joined = true;
  }

  /** The earliest time since the last break. */
  public double start() {
    return start;
  }

  /** Keeps the next reading from being joined to the last. */
  public void interrupt() {
    joined = false;
  }

  /** Whether a pair begins where the one before it ended. */
  public boolean continues(Pair pair) {
    return !joined && lastPairEnd == fingerprint(pair.x());
  }

  /** Takes a pair that was learned. No reading is joined to it. */
  public void add(Pair pair) {
    interrupt();
    lastPairEnd = fingerprint(pair.y());
  }

  private static long fingerprint(double[] values) {
    return 1
        + Arrays.stream(values)
            .mapToLong(
                value -> Long.rotateLeft(Double.doubleToLongBits(value) * 0x9E3779B97F4A7C15L, 31))
            .sum();
  }
}
