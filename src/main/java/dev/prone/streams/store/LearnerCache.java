package dev.prone.streams.store;

import dev.prone.format.UnreadableStateException;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task's streams: the recently used in memory, within the budget, and the rest in the store. */
public final class LearnerCache implements AutoCloseable {
  private final ChunkedStore store;
  private final Spills spills;
  private final MemoryBudget budget;

  /** In the order of their last use. */
  private final Map<String, CachedStream> streams = new LinkedHashMap<>();

  private long bytes;
  private boolean evicted;

  public LearnerCache(ChunkedStore store, Path spills, MemoryBudget budget) {
    this.store = store;
    this.spills = new Spills(spills);
    this.budget = budget;
    budget.join();
  }

  /** Looks in memory, which does not count as a use. */
  public @Nullable CachedStream peek(String stream) {
    return streams.get(stream);
  }

  /** Those in memory. */
  public Collection<CachedStream> streams() {
    return streams.values();
  }

  /** Whether one has been pushed out of memory since this was last asked. */
  public boolean hasEvicted() {
    boolean has = evicted;
    evicted = false;
    return has;
  }

  /** Whether there is such a stream, in memory or in the store. */
  public boolean holds(String stream) {
    return streams.containsKey(stream)
        || store.has(Kind.ACTIVITY, stream, 0)
        || store.has(Kind.CHECKPOINT, stream, 0);
  }

  /** From memory or from the store. One from the store has yet to replay its journal. */
  public @Nullable CachedStream find(String stream) {
    CachedStream cached = streams.remove(stream);
    if (cached != null) {
      streams.put(stream, cached);
      return cached;
    }
    long start = System.nanoTime();
    Optional<DurableLearner> stored = unspill(stream).or(() -> DurableLearner.open(store, stream));
    if (stored.isEmpty()) {
      return null;
    }
    cached = add(new CachedStream(stream, stored.get(), storedActivity(stream)));
    cached.noteLoad(System.nanoTime() - start);
    keep(cached);
    return cached;
  }

  /** For a stream of which nothing is stored. */
  public CachedStream fresh(String stream, DurableLearner durable) {
    return add(new CachedStream(stream, durable, new StreamActivity()));
  }

  private CachedStream add(CachedStream cached) {
    streams.put(cached.stream(), cached);

    account(0, 1);
    return cached;
  }

  /** The heap that the streams in memory hold. */
  public long bytes() {
    return bytes;
  }

  private Optional<DurableLearner> unspill(String stream) {
    try {
      return spills.take(stream).map(copy -> DurableLearner.unspill(store, stream, copy));
    } catch (UnreadableStateException damagedCopy) {
      return Optional.empty();
    }
  }

  private StreamActivity storedActivity(String stream) {
    byte[] sealed = store.get(Kind.ACTIVITY, stream, 0);
    return sealed == null ? new StreamActivity() : StreamActivity.read(sealed);
  }

  public void storeActivity(CachedStream cached) {
    store.put(Kind.ACTIVITY, cached.stream(), 0, cached.activity().write());
  }

  /** Weighs a stream that was just used, and pushes out the least recently used to make room. */
  public void keep(CachedStream cached) {
    long gain = cached.reweigh();
    if (gain != 0) {
      account(gain, 0);
    }
    trim();
  }

  /** Spares those that are busy, and the most recently used, which is being worked on. */
  public void trim() {
    while (streams.size() > 1 && budget.exceededBy(bytes)) {
      CachedStream eldest =
          streams.values().stream()
              .limit(streams.size() - 1)
              .filter(each -> !each.isBusy())
              .findFirst()
              .orElse(null);
      if (eldest == null) {
        return;
      }
      drop(eldest.stream());
      spill(eldest);
      evicted = true;
      if (eldest.activity().statusOwed()) {
        storeActivity(eldest);
      }
    }
  }

  private void spill(CachedStream cached) {
    try {
      cached.durable().spill().ifPresent(copy -> spills.put(cached.stream(), copy));
    } catch (OutOfMemoryError noRoomForACopy) {
      // Its checkpoint and journal bring it back too.
    }
  }

  /** Lets go of a stream's object, and leaves the store as it is. */
  public void drop(String stream) {
    CachedStream cached = streams.remove(stream);
    if (cached != null) {

      account(-cached.weight(), -1);
    }
  }

  /**
   * Deletes a stream everywhere, readable or not. Returns its activity if there was such a stream.
   */
  public Optional<StreamActivity> erase(String stream) {
    CachedStream cached = peek(stream);
    StreamActivity activity;
    try {
      activity = cached == null ? storedActivity(stream) : cached.activity();
    } catch (UnreadableStateException damaged) {
      activity = new StreamActivity();
    }
    drop(stream);
    var unused = spills.take(stream);
    boolean hadActivity = store.delete(Kind.ACTIVITY, stream, 0);
    return DurableLearner.erase(store, stream) || hadActivity
        ? Optional.of(activity)
        : Optional.empty();
  }

  private void account(long moreBytes, int moreStreams) {
    bytes += moreBytes;
    budget.add(moreBytes, moreStreams);
  }

  /** Objects must not outlive their task: they may hold what an aborted transaction taught. */
  @Override
  public void close() {
    account(-bytes, -streams.size());
    streams.clear();

    budget.leave();
    spills.close();
  }
}
