package dev.prone.forecast.time;

/**
 * A reading's place in its stream, not yet taken.
 *
 * @param interval after the newest reading; 1 with no time, and NaN if no pair may join the two
 * @param suspect whether it may yet prove to be of a clock that was set back
 */
public record Placement(
    Position position, double interval, ClockEvidence evidence, boolean suspect) {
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

  Placement(Position position, double interval, ClockEvidence evidence) {
    this(position, position == Position.SET_BACK ? Double.NaN : interval, evidence, false);
  }
}
