package dev.prone.forecast.time;

/**
 * What the way in which a reading came shows of its sender's clock. The readings alone cannot tell
 * a backlog from a clock that was set back, or an outage from a wrong date.
 */
public enum SenderClock {
  /** The journal stores the ordinals. */
  UNKNOWN,
  /** This reading and the few before it came as far apart as their times are. */
  RUNNING,
  /** The few before it did, and this one is dated much later than its arrival accounts for. */
  AHEAD,
  /** It is of a file that has yet to pass the stream's newest reading. */
  RECORDED,
  /** It has no date, and came during a window of maintenance. */
  IN_WINDOW
}
