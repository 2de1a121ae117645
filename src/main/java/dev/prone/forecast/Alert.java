package dev.prone.forecast;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The start of an episode that deserves a look.
 *
 * @param channel null if it concerns the whole stream
 */
public record Alert(
    long sequence, @Nullable Time time, Kind kind, @Nullable String channel, String message) {

  /** What happened. */
  public enum Kind {
    SURPRISE,
    CHANGE,
    STUCK,
    SILENT,
    /** A channel arrived that the stream's dictionary has no place for. */
    IGNORED_CHANNEL,
    /** New settings changed the observables, so learning began afresh. */
    RESTARTED,
    SET_ASIDE,
    SPLIT_STREAM;

    /** As published, such as {@code set-aside}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
