package dev.prone.recording;

import dev.prone.forecast.RejectedException.Reason;

/** Hears how the reading of a file goes. */
public interface Listener {
  /** Something that was left out, assumed or found suspicious. */
  void remark(String message);

  /** A record or row that cannot be read, and so reaches no learner. */
  default void rejected(Reason reason) {}

  /** A file may be gone through more than once, each time as a task of its own. */
  default void progress(String task, long done, long total) {}
}
