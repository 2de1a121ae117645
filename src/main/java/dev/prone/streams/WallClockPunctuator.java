package dev.prone.streams;

import dev.prone.format.UnreadableStateException;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.streams.store.StreamActivity;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Does what the wall clock asks for: statuses, models between refreshes, alerts of silence, and
 * expiry. It goes round the stored activities a stretch at a time, so its cost has a bound however
 * many streams there are, and what a crash left unpublished is still found.
 */
final class WallClockPunctuator {
  private static final int STRETCH = 1000;

  /** With no input for this long, none is waiting. */
  private static final long GRACE_MILLIS = 10_000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Fleet fleet;
  private final Publisher publisher;
  private final @Nullable Duration expiry;
  private final ArrayDeque<String> due = new ArrayDeque<>();
  private Bytes cursor = Kind.ACTIVITY.first();
  private long listeningSince;
  private long lastSweep;
  private long heardAt;

  /** Every input sent before this has been taken. */
  private long heardUpTo;

  private long latestSent;

  WallClockPunctuator(
      KeyValueStore<Bytes, byte[]> store,
      Fleet fleet,
      Publisher publisher,
      @Nullable Duration expiry) {
    this.store = store;
    this.fleet = fleet;
    this.publisher = publisher;
    this.expiry = expiry;
    this.listeningSince = publisher.now();
    this.lastSweep = listeningSince;
    this.heardAt = listeningSince;
  }

  /** Notes an input, with the time at which it was sent. */
  void heard(long sentAt, long now) {
    heardAt = now;
    latestSent = Math.min(sentAt, now);
  }

  /**
   * Does one stretch of the work.
   *
   * @param caughtUp whether no input waits in the backlog
   */
  void sweep(long now, boolean caughtUp, CommitBudget.Load load) {
    long deadline = System.nanoTime() + allowance(load).toNanos();
    if (now - lastSweep > GRACE_MILLIS) {
      // The task itself stood still, which is not its streams' silence.
      listeningSince = now;
    }
    lastSweep = now;
    if (caughtUp) {
      heardUpTo = now - Math.max(heardAt, listeningSince) > GRACE_MILLIS ? now : latestSent;
    }
    if (due.isEmpty()) {
      findDue(now);
    }
    for (String stream = due.poll();
        stream != null;
        stream = System.nanoTime() < deadline ? due.poll() : null) {
      attend(stream, now);
    }
  }

  /** Time for one sweep. Inputs come first. */
  private static Duration allowance(CommitBudget.Load load) {
    return switch (load) {
      case IDLE -> Duration.ofMillis(40);
      case BUSY -> Duration.ofMillis(4);
      case BEHIND -> Duration.ofMillis(1);
    };
  }

  private void findDue(long now) {
    try (KeyValueIterator<Bytes, byte[]> activities = store.range(cursor, Kind.ACTIVITY.last())) {
      for (int seen = 0; seen < STRETCH && activities.hasNext(); seen++) {
        KeyValue<Bytes, byte[]> entry = activities.next();
        String stream = ChunkedStore.stream(entry.key);
        if (!fleet.isSetAside(stream) && needsAttention(stream, entry.value, now)) {
          due.add(stream);
        }
      }
      cursor = activities.hasNext() ? activities.next().key : Kind.ACTIVITY.first();
    }
  }

  private boolean needsAttention(String stream, byte[] stored, long now) {
    try {
      StreamActivity live = fleet.liveActivity(stream);
      StreamActivity activity = live == null ? StreamActivity.read(stored) : live;
      return expired(activity)
          || activity.statusDue(now)
          || activity.modelDue(now)
          || activity.fieldDue(now).isPresent()
          || activity.fellSilent(now, listeningSince);
    } catch (UnreadableStateException loadingItWillSaySo) {
      return true;
    }
  }

  /** Not by the clock alone: after an outage, a stream's next input may still be waiting. */
  private boolean expired(StreamActivity activity) {
    return expiry != null && activity.idleFor(expiry, heardUpTo);
  }

  private void attend(String stream, long now) {
    List<CachedStream> expired = new ArrayList<>(1);
    fleet.visit(
        stream,
        cached -> {
          StreamActivity activity = cached.activity();
          if (expired(activity)) {
            expired.add(cached);
            return;
          }
          publisher.field(cached);
          if (activity.modelDue(now)) {
            publisher.interim(cached);
          }
          if (activity.fellSilent(now, listeningSince)) {
            publisher.silent(cached);
          }
          publisher.status(cached);
        });
    if (!expired.isEmpty()) {
      fleet.forget(stream);
    }
  }
}
