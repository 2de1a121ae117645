package dev.prone.forecast.time;

/**
 * What the readings that are not a stream's newest have lately shown.
 *
 * @param expires after so many more of the newest, the batch is over
 * @param conflict their sum, as in {@link KnownReadings.Comparison}
 * @param run how many have come in a row since the first that conflicted, at {@code from}
 */
record ClockEvidence(Batch batch, int expires, int conflict, int run, double from, double last) {
  static final ClockEvidence NONE = new ClockEvidence(Batch.UNKNOWN, 0);

  /** A clock was set back once so many readings in a row conflict so much with earlier ones. */
  private static final int SET_BACK_AFTER = 4;

  /** So many of the newest may come between two parts of a backlog. */
  private static final int BATCH_LASTS = 4096;

  /** What those readings have turned out to be. */
  enum Batch {
    UNKNOWN,
    /** New ones among those that the stream has, so a covered time says nothing. */
    UNSEEN,
    /** The same, as the parts of a backlog are. They need not keep the stream's beat. */
    BACKLOG,
    /** A backlog that was dealt out in turn. Each part may meet a cycle in a phase of its own. */
    DEALT,
    /** An earlier trajectory, sent again. */
    REPEATED
  }

  ClockEvidence(Batch batch, int expires) {
    this(batch, expires, 0, 0, 0, 0);
  }

  ClockEvidence afterNewest() {
    return expires > 0 ? new ClockEvidence(batch, expires - 1) : NONE;
  }

  /**
   * A clock that was set back keeps its pace, and its values conflict with those of that time.
   *
   * @param credit how much conflict this reading may forgive those that follow it
   */
  ClockEvidence with(double time, int more, int credit, double step, Batch found) {
    int lasts = found == Batch.UNKNOWN ? 0 : BATCH_LASTS;
    if (more >= 0 && run > 0 && !(Math.abs(time - last) > (Resampler.MAX_STEPS + 0.5) * step)) {
      return new ClockEvidence(found, lasts, conflict + more, run + 1, from, time);
    }
    int before = Math.min(0, conflict);
    return more > 0
        ? new ClockEvidence(found, lasts, before + more, 1, time, time)
        : new ClockEvidence(
            found, lasts, Math.max(before + more, Math.min(before, -credit)), 0, 0, 0);
  }

  boolean showsSetBack() {
    return Math.min(conflict, run) >= SET_BACK_AFTER && last > from;
  }
}
