package dev.prone.forecast;

import dev.prone.forecast.shared.NumberedChannels;
import dev.prone.support.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One input of a stream. Its arrays are not copied, so leave them unchanged once given. */
public sealed interface Snapshot permits Reading, Pair {
  /** The names of its values. Snapshots that share one list are the quickest to learn from. */
  List<String> channels();

  /** Null for a pair, and for a reading that has none. */
  @Internal
  default @Nullable Time time() {
    return null;
  }

  /** The names x0, x1, … that the values of an array get. Takes no memory at any width. */
  static List<String> numbered(int width) {
    return new NumberedChannels(width);
  }

  /** Whether these names came from {@link #numbered}. */
  @Internal
  static boolean isNumbered(List<String> channels) {
    return channels instanceof NumberedChannels;
  }
}
