package dev.prone.format.input;

import dev.prone.support.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells, for one stream, in which of the two hours a local time lies when clocks go back. */
@Internal
public final class RepeatedHour {
  private @Nullable Instant previous;
  private boolean inSecondHour;
  private Duration step = Duration.ZERO;

  /**
   * The one that is nearer to where the next reading is due, or else to a live reading's arrival.
   */
  public Instant choose(Instant earlier, Instant later, @Nullable Instant arrival) {
    Instant due = previous == null ? arrival : previous.plus(step);
    Duration shift = Duration.between(earlier, later);
    // An arrival says nothing of a reading that has waited.
    Duration reach =
        previous == null
            ? shift.dividedBy(2)
            : Duration.between(Objects.requireNonNull(due), earlier).abs();
    boolean isLater = due != null && Duration.between(due, later).abs().compareTo(reach) < 0;
    boolean runsBack =
        previous != null
            && earlier.plus(shift.dividedBy(4)).isBefore(previous)
            && !later.isBefore(previous);
    inSecondHour =
        !shift.isZero() && (isLater || (!step.isNegative() && (inSecondHour || runsBack)));
    Instant chosen = inSecondHour ? later : earlier;
    if (previous != null && !chosen.equals(previous)) {
      step = Duration.between(previous, chosen);
    }
    previous = chosen;
    return chosen;
  }
}
