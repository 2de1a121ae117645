package dev.prone.forecast.time;

import static dev.prone.forecast.time.KnownReadings.timeOf;

import dev.prone.forecast.Reading;
import dev.prone.forecast.time.ClockEvidence.Batch;
import dev.prone.forecast.time.Placement.Position;
import java.util.List;

/**
 * Tells what a reading is that lies before its stream's newest: one that was missed, one that comes
 * again, or one of a clock that was set back.
 */
final class OlderReadings {
  /** So much conflict is forgiven of a batch whose values have fitted the stream's. */
  private static final int MAX_CREDIT = 32;

  private static final int MAX_SUSPECTS = 256;

  /** The least conflict of a reading whose step has had another, with other values. */
  private static final int RIVAL = 2;

  /** A backlog is dealt out to at most so many partitions. */
  private static final int MAX_PARTS = 64;

  /**
   * What a reading is held against.
   *
   * @param start the earliest time since the last break
   * @param even whether each of its readings is a step of its own
   * @param fills whether it can learn older readings
   * @param follows whether any at times that it has not had speak for a clock that was set back
   */
  record Context(
      KnownReadings known,
      double start,
      double step,
      boolean even,
      boolean fills,
      boolean follows) {}

  private ClockEvidence evidence = ClockEvidence.NONE;

  /** The latest readings in a row that were rejected, with no proof that they had come before. */
  private final HeldReadings suspects = new HeldReadings(MAX_SUSPECTS);

  /** The newest readings have all been whole steps of this length apart, since this time. */
  private double exactStep;

  private double exactSince;

  ClockEvidence evidence() {
    return evidence;
  }

  /**
   * Changes nothing. A {@code recorded} reading is of a file, whose values may have been revised.
   */
  Placement place(
      Reading reading,
      double interval,
      KnownReadings.Comparison sample,
      boolean recorded,
      Context stream) {
    double time = timeOf(reading);
    boolean covered = stream.known.covers(reading);
    Batch batch = batch(reading, covered, sample.unseen(), stream);
    boolean backlog = batch == Batch.BACKLOG || batch == Batch.DEALT;
    boolean among = covered && !backlog && !sample.known();
    boolean offBeat = among && isOffBeat(time, interval);
    // A clock that was set back is the same sender's: it has its channels, and keeps its pace.
    boolean second =
        among
            && sample.overtaken()
            && stream.even
            && (evidence.run() == 0 || stream.known.hasPace(time - evidence.last()));
    boolean strange = (second && offBeat) || (stream.follows && !covered);
    boolean fits =
        (batch == Batch.DEALT && !sample.known())
            || (stream.fills && !covered && time > stream.start);
    int ofValues = second ? rivalry(sample.rival()) : sample.conflict();
    int conflict = recorded ? -1 : strange ? 1 : fits ? -1 : ofValues;
    // Only a reading that was compared with earlier ones speaks for those that follow it.
    boolean vouches = (sample.known() || (backlog && covered)) && interval < 0 && !recorded;
    Batch lasting = stream.fills && !sample.known() ? batch : Batch.UNKNOWN;
    ClockEvidence next =
        evidence.with(time, conflict, vouches ? MAX_CREDIT : 0, stream.step, lasting);
    if (next.showsSetBack()) {
      return new Placement(Position.SET_BACK, interval, evidence.afterNewest());
    }
    boolean unseen =
        !covered || offBeat || batch != Batch.UNKNOWN || stream.known.isCompleteAt(reading);
    Position position;
    if (sample.known() || !(unseen || stream.fills)) {
      position = Position.KNOWN;
    } else if (!stream.fills || (second && next.run() > 1)) {
      position = interval == 0 ? Position.KNOWN : Position.LATE;
    } else {
      position = unseen ? Position.OLDER : Position.COVERED;
    }
    return new Placement(position, interval, next, stream.fills && conflict >= 0);
  }

  /**
   * The conflict of a reading whose step has had one. Jitter blurs the beat, but an even stream
   * still has only one reading in a step, so values that merely look like their neighbours' excuse
   * nothing.
   */
  private static int rivalry(int conflict) {
    return conflict <= 0 ? conflict : Math.max(RIVAL, conflict);
  }

  /** Each part of a backlog goes back to where the stream began, or to where its gaps did. */
  private Batch batch(Reading reading, boolean covered, boolean unseen, Context stream) {
    Batch sofar = stream.known.beginsOrEndsASpan(reading) ? Batch.UNKNOWN : evidence.batch();
    double offset = timeOf(reading) - stream.start;
    double parts = stream.step / Math.abs(offset);
    boolean beside = offset != 0 && parts > 1.01 && (covered || offset < 0);
    if (sofar == Batch.DEALT
        || (beside && parts <= MAX_PARTS && Math.abs(parts - Math.rint(parts)) < 1e-6)) {
      return Batch.DEALT;
    }
    if (sofar == Batch.BACKLOG || beside || (!covered && stream.known.hasManyGaps())) {
      return Batch.BACKLOG;
    }
    return unseen || sofar == Batch.UNSEEN ? Batch.UNSEEN : Batch.UNKNOWN;
  }

  /** Whether the stream has kept its step exactly since before a time, and that lies off it. */
  private boolean isOffBeat(double time, double interval) {
    return time > exactSince
        && time - interval - exactSince > Misdating.FEW * exactStep
        && Math.abs(Math.IEEEremainder(interval, exactStep)) > 0.01 * exactStep;
  }

  /** Takes a reading that is the newest, and a step of its own if {@code even}. */
  void followBeat(double time, double interval, double step, boolean even) {
    if (!(even
        && step == exactStep
        && Math.abs(Math.IEEEremainder(interval, step)) < 1e-6 * step)) {
      exactStep = step;
      exactSince = time;
    }
  }

  void noteAccepted(Placement placement) {
    evidence = placement.evidence();
    if (placement.position() == Position.NEWEST) {
      suspects.clear();
    }
  }

  /** Tells whether it showed anything new. */
  boolean noteRejected(Reading reading, Placement placement) {
    boolean changed =
        placement.suspect() || !suspects.isEmpty() || !placement.evidence().equals(evidence);
    evidence = placement.evidence();
    if (placement.suspect()) {
      suspects.add(reading, 0, 0);
    } else {
      suspects.clear();
    }
    return changed;
  }

  /** The rejected readings that led up to this one, which has shown that the clock was set back. */
  List<Reading> releaseBefore(Reading reading) {
    List<Reading> rejected = suspects.release(suspects.runBegins(), timeOf(reading));
    suspects.clear();
    return rejected;
  }
}
