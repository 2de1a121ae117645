package dev.prone.forecast.time;

import static dev.prone.forecast.time.KnownReadings.timeOf;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.forecast.time.ClockEvidence.Batch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Places each reading by its time, whatever order it comes in and whatever its clock does. */
public final class Timeline {
  private static final double DAY = 86_400;

  /** A gap of so many steps, and of more than a weekend, may be a wrong date. */
  private static final double LONG_STEPS = 2048;

  private static final double LONG_TIME = 3 * DAY;

  /** A clock that jumps by so much probably has the wrong year. */
  private static final double YEAR = 300 * DAY;

  /** So far before a stream's beginning lies a clock that was never set, and no export. */
  private static final double AGES = 5 * 365 * DAY;

  private static final double AGES_STEPS = 8192;

  /** The readings in a row that bear out a long gap, a jump back, and a jump ahead by years. */
  private static final int FEW = 6;

  private static final int BACK = 12;
  private static final int AHEAD = 32;

  /** So much conflict is forgiven of a batch that has repeated known readings. */
  private static final int MAX_CREDIT = 32;

  private static final int MAX_HELD = 64;
  private static final int MAX_SUSPECTS = 256;

  /** On a grid, readings up to so many steps apart have none missing between them. */
  private static final double GRID_REACH = 8;

  /** Where a reading lies. */
  public enum Position {
    NEWEST,
    /** Not after the newest, and new to the stream. */
    OLDER,
    /** Among earlier readings, of which it is one unless the stream lacks one of its values. */
    COVERED,
    KNOWN,
    /** Older, with no place in the stream. */
    LATE,
    /** So far off that it may be misdated. */
    FAR,
    SET_BACK
  }

  /** A reading's place, not yet taken. */
  public static final class Placement {
    private final Position position;
    private final double interval;
    private final ClockEvidence evidence;

    /** Whether it may yet prove to be of a clock that was set back. */
    private final boolean suspect;

    private Placement(Position position, double interval, ClockEvidence evidence) {
      this(position, interval, evidence, false);
    }

    private Placement(Position position, double interval, ClockEvidence evidence, boolean suspect) {
      this.position = position;
      this.interval = interval;
      this.evidence = evidence;
      this.suspect = suspect;
    }

    public Position position() {
      return position;
    }

    /** After the newest reading; 1 with no time, and NaN if no pair may join the two. */
    public double interval() {
      return interval;
    }
  }

  private KnownReadings known = new KnownReadings();
  private final HeldReadings held = new HeldReadings(MAX_HELD);

  /** The latest readings in a row that were rejected, with no proof that they had come before. */
  private final HeldReadings suspects = new HeldReadings(MAX_SUSPECTS);

  private ClockEvidence evidence = ClockEvidence.NONE;
  private transient List<String> passedOver = List.of();
  private boolean joined;
  private @Nullable String trajectory;
  private @Nullable Time last;

  /** Since the last break or jump of the clock: the readings, and the earliest time. */
  private long count;

  private double start;

  /** How far the clock jumped ahead to get there, if by a year or more; otherwise infinite. */
  private double jump = Double.POSITIVE_INFINITY;

  /** The newest readings have all been whole steps of this length apart, since this time. */
  private double exactStep;

  private double exactSince;

  private long lastPairEnd;

  /**
   * Finds a reading's place, and changes nothing.
   *
   * @param fills whether the stream can learn older readings
   */
  public Placement place(Reading reading, SenderClock clock, double step, boolean fills) {
    double interval = interval(reading);
    ClockEvidence calm = evidence.afterNewest();
    if (held.contains(reading)) {
      return new Placement(Position.KNOWN, interval, evidence);
    }
    if (reading.time() == null) {
      return new Placement(Position.NEWEST, interval, calm);
    }
    boolean repeating = evidence.batch() == Batch.REPEATED;
    if (interval > 0 && !(repeating && known.covers(reading))) {
      boolean far = clock == SenderClock.AHEAD || isFarAhead(interval, step);
      return new Placement(far ? Position.FAR : Position.NEWEST, interval, calm);
    }
    KnownReadings.Comparison sample = known.compare(own(reading));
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
    if (!covered && isFarBack(start - timeOf(reading), step)) {
      return new Placement(
          clock == SenderClock.RECORDED ? Position.LATE : Position.FAR, interval, evidence);
    }
    if (clock == SenderClock.RUNNING
        && sample.overtaken()
        && !(sample.known() && sample.conflict() < 0)) {
      return new Placement(Position.SET_BACK, Double.NaN, calm);
    }
    return placeOlder(reading, sample, covered, clock == SenderClock.RECORDED, step, fills);
  }

  private Placement placeOlder(
      Reading reading,
      KnownReadings.Comparison sample,
      boolean covered,
      boolean recorded,
      double step,
      boolean fills) {
    double interval = interval(reading);
    // Each part of a backlog goes back to where the stream began, or to where its gaps did.
    double fromStart = Math.abs(timeOf(reading) - start);
    Batch sofar = known.beginsOrEndsASpan(reading) ? Batch.UNKNOWN : evidence.batch();
    boolean backlog =
        sofar == Batch.BACKLOG
            || (fromStart > 0 && fromStart < 0.99 * step && (covered || timeOf(reading) < start))
            || (!covered && known.hasManyGaps());
    boolean offBeat = covered && !backlog && !sample.known() && isOffBeat(reading, interval);
    boolean unseen = backlog || sample.unseen() || sofar == Batch.UNSEEN;
    Batch batch =
        sample.known() || !unseen ? Batch.UNKNOWN : backlog ? Batch.BACKLOG : Batch.UNSEEN;
    // A stream that must reject late readings follows them, unless they may be an older export.
    boolean maybeExport = count >= FEW && last instanceof Time.Dated;
    boolean strange = offBeat || (!fills && !covered && !maybeExport);
    boolean inGap = fills && !covered && timeOf(reading) > start;
    int conflict =
        recorded ? -1 : strange ? 1 : batch == Batch.BACKLOG || inGap ? -1 : sample.conflict();
    // Only an earlier reading that comes again speaks for those that follow it.
    int credit = sample.known() && interval < 0 && !recorded ? MAX_CREDIT : 0;
    ClockEvidence next =
        evidence.with(timeOf(reading), conflict, credit, step, fills ? batch : Batch.UNKNOWN);
    if (next.showsSetBack()) {
      return new Placement(Position.SET_BACK, Double.NaN, evidence.afterNewest());
    }
    boolean older = !covered || offBeat || unseen || known.isCompleteAt(reading);
    Position position;
    if (sample.known() || !(older || fills)) {
      position = Position.KNOWN;
    } else if (!fills || (offBeat && next.run() > 1)) {
      position = interval == 0 ? Position.KNOWN : Position.LATE;
    } else {
      position = older ? Position.OLDER : Position.COVERED;
    }
    return new Placement(position, interval, next, fills && conflict >= 0);
  }

  /** Whether the stream has kept its step exactly since before a reading, and that lies off it. */
  private boolean isOffBeat(Reading reading, double interval) {
    return timeOf(reading) > exactSince
        && timeOf(reading) - interval - exactSince > FEW * exactStep
        && Math.abs(Math.IEEEremainder(interval, exactStep)) > 0.01 * exactStep;
  }

  /** Tells readings apart without these channels. */
  public void passOver(List<String> channels) {
    passedOver = channels;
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

  private boolean isFarAhead(double gap, double step) {
    return last instanceof Time.Dated
        ? (gap > LONG_TIME && gap > LONG_STEPS * step)
            || (gap > YEAR && gap > AHEAD * step)
            || (gap > AGES && !(gap < AHEAD * step))
        : gap > LONG_STEPS * step;
  }

  private boolean isFarBack(double gap, double step) {
    return gap > jump / 2
        || (last instanceof Time.Dated
            ? gap > AGES && !(gap < AGES_STEPS * step)
            : gap > AGES_STEPS * step);
  }

  /** As in {@link Placement#interval}. */
  public double interval(Reading reading) {
    if (!joined || !Objects.equals(reading.trajectory(), trajectory)) {
      return Double.NaN;
    }
    return reading.time() == null && last == null ? 1 : between(last, reading.time());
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
    evidence = placement.evidence;
    if (placement.position == Position.NEWEST) {
      suspects.clear();
    }
  }

  /** The same for one that is rejected. Tells whether it showed anything new. */
  public boolean noteRejected(Reading reading, Placement placement) {
    boolean changed =
        placement.suspect || !suspects.isEmpty() || !placement.evidence.equals(evidence);
    evidence = placement.evidence;
    if (placement.suspect) {
      suspects.add(reading, 0, 0);
    } else {
      suspects.clear();
    }
    return changed;
  }

  /** Begins a trajectory. Returns those of its readings before this one that were rejected. */
  public List<Reading> setBack(Reading reading) {
    List<Reading> rejected = suspects.release(suspects.runBegins(), timeOf(reading));
    suspects.clear();
    known.setBack();
    interrupt();
    return rejected;
  }

  /** For a reading that is late, or else known. */
  public RejectedException reject(Reading reading, Placement placement) {
    boolean traced = noteRejected(reading, placement);
    return placement.position != Position.LATE
        ? new RejectedException(
            Reason.DUPLICATE,
            "The stream already has a reading at "
                + reading.time()
                + ". Send each time once, and give each sensor a stream of its own.",
            traced)
        : new RejectedException(
            Reason.LATE,
            "The reading at %s comes after one at %s, and the stream has no place for it. Send readings in order of time, or change 'trajectory' to begin anew."
                .formatted(reading.time(), last),
            traced);
  }

  /** Holds a far reading. Once enough agree, it returns them all, in order. */
  public List<Reading> hold(Reading reading, double step) {
    double gap = between(last, reading.time());
    int wanted = gap < 0 ? BACK : gap > YEAR && last instanceof Time.Dated ? AHEAD : FEW;
    boolean lone = count == 1 || (gap > 0 && !isFarAhead(gap, step));
    wanted = lone ? 2 : count < FEW ? FEW : wanted;
    if (!held.add(reading, step > 0 ? LONG_STEPS * step : 0, wanted)) {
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
    return count < FEW && Math.abs(gap) > AGES && last instanceof Time.Dated;
  }

  /** Whether a stream's first reading has the wrong year, if these followed it. */
  public boolean isMisdated(Time first, List<Time> others) {
    double gap = between(others.get(others.size() - 1), first);
    double step = between(others.get(0), others.get(others.size() - 1)) / (others.size() - 1);
    return others.size() == FEW
        && last instanceof Time.Dated
        && gap > YEAR
        && isFarAhead(gap, step);
  }

  /** Holds the newest reading after all, so that the stream ends with this time. */
  public void withdraw(Reading newest, Time before) {
    held.add(newest.inTrajectory(trajectory), 0, 0);
    last = before;
  }

  /** The held readings that the stream's time has reached, with one that is now its newest. */
  public List<Reading> dueBefore(Reading reading, double interval) {
    return interval > 0 && last != null ? held.release(last.value(), timeOf(reading)) : List.of();
  }

  /** Takes a reading that was learned, as a step of its own if {@code even}. */
  public void add(Reading reading, double interval, double step, boolean even) {
    double time = reading.time() == null ? 0 : timeOf(reading);
    boolean jumped = interval > YEAR && last instanceof Time.Dated && isFarAhead(interval, step);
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
    boolean exact =
        even && step == exactStep && Math.abs(Math.IEEEremainder(interval, step)) < 1e-6 * step;
    if (!exact && !(interval <= 0)) {
      exactStep = step;
      exactSince = time;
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
