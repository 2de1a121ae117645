package dev.prone.format;

import dev.prone.support.BadInputException;
import dev.prone.support.Internal;

/** Stored state is damaged, or was written by a newer release. */
public final class UnreadableStateException extends BadInputException {
  private static final long serialVersionUID = 1;

  private final boolean newer;

  @Internal
  public UnreadableStateException(String damage) {
    super("The stored state is damaged: " + damage + ". Import a good export, or start afresh.");
    newer = false;
  }

  @Internal
  public UnreadableStateException(int version, int newestKnown) {
    super(
        "The stored state has format version "
            + version
            + ", and this release reads up to version "
            + newestKnown
            + ". Run the newer release that wrote it.");
    newer = true;
  }

  /** Whether a newer release wrote it, and could read it. */
  @Internal
  public boolean isNewer() {
    return newer;
  }
}
