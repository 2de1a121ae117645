package dev.prone.streams.store;

import dev.prone.forecast.Learner;
import dev.prone.format.UnreadableStateException;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A task's streams: the recently used in memory, within the budget, and the rest in the store. */
public final class LearnerCache implements AutoCloseable {
  private final ChunkedStore store;
  private final Spills spills;
  private final MemoryBudget budget;
  private final Map<String, CachedStream> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, CachedStream> byName = new HashMap<>();
  private long bytes;
  private boolean evicted;

  public LearnerCache(ChunkedStore store, Spills spills, MemoryBudget budget) {
    this.store = store;
    this.spills = spills;
    this.budget = budget;
    budget.join();
  }

  /** Looks in memory, which does not count as a use. */
  public @Nullable CachedStream peek(String stream) {
    return byName.get(stream);
  }

  /** Those in memory. */
  public Collection<CachedStream> streams() {
    return byName.values();
  }

  /** Whether one has been pushed out of memory since this was last asked. */
  public boolean hasEvicted() {
    boolean has = evicted;
    evicted = false;
    return has;
  }

  /** Whether there is such a stream, in memory or in the store. */
  public boolean holds(String stream) {
    return byName.containsKey(stream)
        || store.has(Kind.ACTIVITY, stream, 0)
        || store.has(Kind.CHECKPOINT, stream, 0);
  }

  /** From memory or from the store. One from the store has yet to replay its journal. */
  public @Nullable CachedStream find(String stream) {
    CachedStream cached = byLastUse.get(stream);
    if (cached != null) {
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
  public CachedStream fresh(String stream, Learner learner) {
    return fresh(stream, DurableLearner.fresh(store, stream, learner));
  }

  public CachedStream fresh(String stream, DurableLearner durable) {
    return add(new CachedStream(stream, durable, new StreamActivity()));
  }

  private CachedStream add(CachedStream cached) {
    byLastUse.put(cached.stream(), cached);
    byName.put(cached.stream(), cached);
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

  public void trim() {
    while (byLastUse.size() > 1 && budget.exceededBy(bytes)) {
      CachedStream eldest = eldestIdle();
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

  /** Never the most recently used, which is being worked on. */
  private @Nullable CachedStream eldestIdle() {
    Iterator<CachedStream> streams = byLastUse.values().iterator();
    for (CachedStream next = streams.next(); streams.hasNext(); next = streams.next()) {
      if (!next.isBusy()) {
        return next;
      }
    }
    return null;
  }

  private void spill(CachedStream cached) {
    try {
      cached.durable().spill().ifPresent(copy -> spills.put(cached.stream(), copy));
    } catch (OutOfMemoryError noRoomForACopy) {
      // Its checkpoint and journal bring it back too.
      spills.discard(cached.stream());
    }
  }

  /** Lets go of a stream's object, and leaves the store as it is. */
  public void drop(String stream) {
    CachedStream cached = byLastUse.remove(stream);
    if (cached != null) {
      byName.remove(stream);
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
    spills.discard(stream);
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
    account(-bytes, -byLastUse.size());
    byLastUse.clear();
    byName.clear();
    budget.leave();
    spills.close();
  }
}
