package dev.prone.recording;

/** Hears how the reading of a file goes. */
public interface Listener {
  /** Something that was left out, assumed or found suspicious. */
  void remark(String message);

  /** A file may be gone through more than once, each time as a task of its own. */
  void progress(String task, long done, long total);
}
