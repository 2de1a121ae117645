package dev.prone.streams;

import dev.prone.format.UnreadableStateException;
import dev.prone.streams.Shelf.Kind;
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
 * expiry. It goes round the stored pulses a stretch at a time, so its cost has a bound however many
 * streams there are, and what a crash left unpublished is still found.
 */
final class Sweeper {
  private static final int STRETCH = 1000;

  /** With no input for this long, none is waiting. */
  private static final long GRACE_MILLIS = 10_000;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Fleet fleet;
  private final Publisher publisher;
  private final @Nullable Duration expiry;
  private final ArrayDeque<String> due = new ArrayDeque<>();
  private Bytes cursor = Kind.PULSE.first();
  private long listeningSince;
  private long lastSweep;
  private long heardAt;

  /** Every input sent before this has been taken. */
  private long heardUpTo;

  private long latestSent;

  Sweeper(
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
  void sweep(long now, boolean caughtUp, Round.Load load) {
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
  private static Duration allowance(Round.Load load) {
    return switch (load) {
      case IDLE -> Duration.ofMillis(40);
      case BUSY -> Duration.ofMillis(4);
      case BEHIND -> Duration.ofMillis(1);
    };
  }

  private void findDue(long now) {
    try (KeyValueIterator<Bytes, byte[]> pulses = store.range(cursor, Kind.PULSE.last())) {
      for (int seen = 0; seen < STRETCH && pulses.hasNext(); seen++) {
        KeyValue<Bytes, byte[]> entry = pulses.next();
        String stream = Shelf.stream(entry.key);
        if (!fleet.isSetAside(stream) && needsAttention(stream, entry.value, now)) {
          due.add(stream);
        }
      }
      cursor = pulses.hasNext() ? pulses.next().key : Kind.PULSE.first();
    }
  }

  private boolean needsAttention(String stream, byte[] stored, long now) {
    try {
      Pulse live = fleet.livePulse(stream);
      Pulse pulse = live == null ? Pulse.read(stored) : live;
      return expired(pulse)
          || pulse.statusDue(now)
          || pulse.modelDue(now)
          || pulse.fellSilent(now, listeningSince);
    } catch (UnreadableStateException loadingItWillSaySo) {
      return true;
    }
  }

  /** Not by the clock alone: after an outage, a stream's next input may still be waiting. */
  private boolean expired(Pulse pulse) {
    return expiry != null && pulse.idleFor(expiry, heardUpTo);
  }

  private void attend(String stream, long now) {
    List<Resident> expired = new ArrayList<>(1);
    fleet.visit(
        stream,
        resident -> {
          Pulse pulse = resident.pulse();
          if (expired(pulse)) {
            expired.add(resident);
            return;
          }
          if (pulse.modelDue(now)) {
            publisher.interim(resident);
          }
          if (pulse.fellSilent(now, listeningSince)) {
            publisher.silent(resident);
          }
          publisher.status(resident);
        });
    if (!expired.isEmpty()) {
      fleet.forget(stream);
    }
  }
}
