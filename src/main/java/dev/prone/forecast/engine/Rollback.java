package dev.prone.forecast.engine;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.Footprint;
import dev.prone.forecast.time.Timeline;
import dev.prone.support.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way back to before a stream's newest reading, while that stands alone after a gap. It looks
 * like the first after an outage, and is believed. It was dated ahead if the stream then goes on
 * within the gap.
 *
 * @param before the intake as it was saved; null if the reading is the stream's first
 * @param since the readings that have come since, in order of time
 */
record Rollback(
    @Nullable State before, @Nullable Time gapBegins, Reading newest, List<Reading> since) {
  /** The readings in the gap that outvote the newest. */
  private static final int WITNESSES = 6;

  /** A gap of at most so many steps is filled about as soon as those have come. */
  static final int SHORT_GAP = 8;

  /** In bytes. A larger stream cannot afford a copy of itself. */
  private static final long LARGEST = 32 << 20;

  /** For a reading that is about to be learned; null if the stream is too large. */
  static @Nullable Rollback to(State before, @Nullable Time gapBegins, Reading newest) {
    return Footprint.of(before) > LARGEST
        ? null
        : new Rollback(before.copy(), gapBegins, newest.kept(), new ArrayList<>());
  }

  /** Whether a reading before the newest goes on from those before it. */
  boolean isContinuedBy(Reading reading) {
    Time previous = since.isEmpty() ? gapBegins : since.get(since.size() - 1).time();
    return previous == null || Timeline.between(previous, reading.time()) >= 0;
  }

  /** Whether one more such reading outvotes the newest. */
  boolean isDue() {
    return since.size() + 1 >= WITNESSES;
  }
}
