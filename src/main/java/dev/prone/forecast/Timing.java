package dev.prone.forecast;

import dev.prone.support.Internal;
import java.util.Locale;

/**
 * How an accepted input stood to its stream's time. One that the stream already has is not
 * accepted, but rejected as a {@link RejectedException.Reason#DUPLICATE}.
 */
public enum Timing {
  /** None that the stream has had is later. */
  NEW,
  /** It was learned in its place before the newest, and has no forecast of its own. */
  OLDER,
  /**
   * It lies so far from the others that it may be misdated. It has no forecast, and is learned once
   * later readings bear out its time.
   */
  HELD,
  /**
   * It holds only controls and lies ahead, so it is kept as their plan. Its forecast, if it has
   * one, is that of the newest reading with the plan as it now is.
   */
  PLAN;

  /** As published. */
  @Internal
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
