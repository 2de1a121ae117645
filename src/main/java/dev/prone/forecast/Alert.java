package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The start of an episode that deserves a look.
 *
 * @param channel null if it concerns the whole stream
 * @param expected when a limit will be passed; null for other kinds, and in a stream with no time
 */
public record Alert(
    long sequence,
    @Nullable Time time,
    Kind kind,
    @Nullable String channel,
    String message,
    @Nullable Time expected) {
  @Internal
  public Alert {}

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
    /** A channel will probably pass one of its limits within the horizon, or has passed it. */
    LIMIT,
    /** A record holds a time or a device that was not understood. */
    UNREAD_FIELD,
    /** The service has been busy with the stream for so long that its forecasts come late. */
    SLOW,
    /** The sender's clock was set back, so a new trajectory began. */
    CLOCK,
    /** Retention deleted input before the service had read it. */
    INPUT_LOST,
    /** The stream's model cannot do what its channels or a window of maintenance call for. */
    UNSUPPORTED;

    /** As published, such as {@code set-aside}. */
    @Internal
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
