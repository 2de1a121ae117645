package dev.prone.streams.store;

import dev.prone.forecast.Timing;
import dev.prone.format.output.ReplayTally;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a stream has accepted of its latest replays, and whether the last can be taken back. */
public final class ReplayTallies {
  /** So many files may feed one stream at once, and each still learn its own counts. */
  private static final int KEPT = 4;

  /** Oldest first. Only the last can be replaceable. */
  private final List<ReplayTally> tallies = new ArrayList<>();

  public List<ReplayTally> list() {
    return List.copyOf(tallies);
  }

  /** Returns false if it has begun before. */
  public boolean begin(String id) {
    if (indexOf(id) >= 0) {
      return false;
    }
    settle();
    tallies.add(new ReplayTally(id, 0, 0, 0, true));
    if (tallies.size() > KEPT) {
      tallies.remove(0);
    }
    return true;
  }

  /** Whether the stream has ever ended with a reading of this replay. */
  public boolean hasNewest(String id) {
    int index = indexOf(id);
    return index >= 0 && tallies.get(index).newest() > 0;
  }

  public boolean isReplaceable(String id) {
    int index = indexOf(id);
    return index >= 0 && tallies.get(index).replaceable();
  }

  /**
   * Counts an accepted input. Returns true if a replay thereby ceases to be replaceable.
   *
   * @param id null if the input is of no replay
   * @param held how many readings the stream now holds
   */
  public boolean count(@Nullable String id, Timing timing, long held) {
    int index = id == null ? -1 : indexOf(id);
    if (index >= 0) {
      tallies.set(index, counted(tallies.get(index), timing, held));
    }
    return index != tallies.size() - 1 && settle();
  }

  private static ReplayTally counted(ReplayTally tally, Timing timing, long held) {
    long released = Math.max(0, tally.held() - held);
    return new ReplayTally(
        tally.id(),
        tally.newest() + released + (timing == Timing.NEW || timing == Timing.PLAN ? 1 : 0),
        tally.older() + (timing == Timing.OLDER ? 1 : 0),
        tally.held() - released + (timing == Timing.HELD ? 1 : 0),
        tally.replaceable());
  }

  private boolean settle() {
    int last = tallies.size() - 1;
    ReplayTally tally = last < 0 ? ReplayTally.NONE : tallies.get(last);
    if (tally.replaceable()) {
      tallies.set(
          last, new ReplayTally(tally.id(), tally.newest(), tally.older(), tally.held(), false));
    }
    return tally.replaceable();
  }

  private int indexOf(String id) {
    int index = tallies.size() - 1;
    while (index >= 0 && !tallies.get(index).id().equals(id)) {
      index--;
    }
    return index;
  }
}
