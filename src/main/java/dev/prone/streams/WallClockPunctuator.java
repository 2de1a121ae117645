package dev.prone.streams;

import dev.prone.format.UnreadableStateException;
import dev.prone.format.config.Overrides;
import dev.prone.streams.InputProgress.Heard;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.streams.store.StreamActivity;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Does what the wall clock asks for: statuses, models between refreshes, alerts of silence, and
 * expiry. It looks at the streams in memory each time. It goes round the stored activities a
 * stretch at a time and rests between rounds, so that this cost has a bound however many streams
 * there are, and what a crash left unpublished is still found.
 */
final class WallClockPunctuator {

  private static final int STRETCH = 1000;
  private static final long REST_MILLIS = 4000;
  private static final Duration FOR_QUIET = Duration.ofMillis(40);

  /** In a user's own topology, none is taken to be waiting after so long with no input. */
  private static final long GRACE_MILLIS = 10_000;

  private final KeyValueStore<Bytes, byte[]> entries;
  private final TaskParts task;
  private final Publisher publisher;
  private final StreamUpdater updater;
  private final Supplier<Heard> hearing;

  /** Streams that are silent or have expired. They come before those that only have news. */
  private final Set<String> quiet = new LinkedHashSet<>();

  private final Set<String> news = new LinkedHashSet<>();

  /** Streams whose settings have changed since they were last looked at. */
  private final Set<String> overridden = new HashSet<>();

  private Overrides overrides;
  private final long startedAt;
  private Bytes cursor = Kind.ACTIVITY.first();
  private Heard heard = new Heard(0, 0);
  private long restUntil;
  private long sweptAt;
  private long latestReadAt;
  private long latestSentAt;

  WallClockPunctuator(
      ProcessorContext<String, Output> context,
      TaskParts task,
      StreamUpdater updater,
      @Nullable InputProgress progress) {
    this.entries = context.getStateStore(ChunkedStore.STORE);
    this.task = task;
    this.publisher = task.publisher();
    this.updater = updater;

    this.hearing = progress == null ? this::heardHere : progress::heard;

    this.startedAt = publisher.now();
    this.overrides = task.shared().overrides();
  }

  void heard(long sentAt, long now) {
    latestReadAt = now;
    latestSentAt = Math.min(sentAt, now);
  }

  /** As far as this task's own records tell. */
  private Heard heardHere() {
    long now = publisher.now();
    // While the task itself stood still, it could read nothing.
    latestReadAt = now - sweptAt > GRACE_MILLIS ? now : latestReadAt;
    sweptAt = now;
    return new Heard(startedAt, now - latestReadAt > GRACE_MILLIS ? now : latestSentAt);
  }

  /** Looks at one stretch of the streams. Returns whether there is more to do soon. */
  boolean findDue(long now) {
    heard = hearing.get();
    findOverridden();
    for (CachedStream cached : task.cache().streams()) {
      note(cached.stream(), cached.activity(), now);
    }
    if (now >= restUntil || task.cache().hasEvicted()) {
      findStoredDue(now);
    }
    return !quiet.isEmpty() || !news.isEmpty() || now >= restUntil;
  }

  /** Works on those that are due, with so much time to spare for news. */
  void attend(long now, Duration spare) {
    attend(quiet, FOR_QUIET, now);
    attend(news, spare, now);
  }

  @SuppressWarnings("ReferenceEquality") // Each change makes a new object.
  private void findOverridden() {
    Overrides before = overrides;
    overrides = task.shared().overrides();
    if (overrides != before) {
      try (KeyValueIterator<Bytes, byte[]> all =
          entries.range(Kind.ACTIVITY.first(), Kind.ACTIVITY.last())) {
        while (all.hasNext()) {
          String stream = ChunkedStore.stream(all.next().key);
          if (overrides.differFor(stream, before) && !task.setAside().contains(stream)) {
            overridden.add(stream);
          }
        }
      }
      restUntil = 0;
    }
  }

  private void findStoredDue(long now) {
    try (KeyValueIterator<Bytes, byte[]> activities = entries.range(cursor, Kind.ACTIVITY.last())) {
      for (int seen = 0; seen < STRETCH && activities.hasNext(); seen++) {
        KeyValue<Bytes, byte[]> entry = activities.next();
        String stream = ChunkedStore.stream(entry.key);
        if (task.cache().peek(stream) == null && !task.setAside().contains(stream)) {
          note(stream, entry.value, now);
        }
      }
      restUntil = activities.hasNext() ? now : now + REST_MILLIS;
      cursor = activities.hasNext() ? activities.next().key : Kind.ACTIVITY.first();
    }
  }

  private void note(String stream, byte[] stored, long now) {
    try {
      note(stream, StreamActivity.read(stored), now);
    } catch (UnreadableStateException loadingItWillSaySo) {
      news.add(stream);
    }
  }

  private void note(String stream, StreamActivity activity, long now) {
    if ((expired(activity) || fellSilent(stream, activity)) && isIdle(stream)) {
      quiet.add(stream);
    } else if (activity.hasNews(now) || overridden.contains(stream)) {
      news.add(stream);
    }
  }

  private boolean isIdle(String stream) {
    return task.queue().of(stream) == null && task.queue().of(InputQueue.UNSORTED) == null;
  }

  private boolean expired(StreamActivity activity) {
    Duration expiry = task.shared().expiry();
    return expiry != null && activity.idleFor(expiry, heard.until());
  }

  /** A window's silence counts only from its end. */
  private boolean fellSilent(String stream, StreamActivity activity) {
    if (!activity.fellSilent(heard.since(), heard.until())) {
      return false;
    }
    Instant now = Instant.ofEpochMilli(publisher.now());
    return task.shared().settingsFor(stream).maintenance().stream()
        .filter(window -> window.from().isBefore(now))
        .allMatch(
            window ->
                window.to().isBefore(now)
                    && activity.fellSilent(
                        Math.max(0, window.to().getEpochSecond()) * 1000, heard.until()));
  }

  /** Of one stream at least. */
  private void attend(Set<String> due, Duration time, long now) {
    long deadline = System.nanoTime() + time.toNanos();
    for (Iterator<String> streams = due.iterator(); streams.hasNext(); ) {
      String stream = streams.next();
      streams.remove();
      if (updater.finishStep(stream)) {
        updater.visit(stream, cached -> attend(cached, now));
      }
      if (System.nanoTime() - deadline > 0) {
        return;
      }
    }
  }

  private void attend(CachedStream cached, long now) {
    String stream = cached.stream();
    if (isIdle(stream) && expired(cached.activity())) {
      updater.forget(stream);
      updater.settle(stream);
      return;
    }
    if (overridden.contains(stream) && !task.steps().configure(cached)) {
      return;
    }
    overridden.remove(stream);
    boolean silent = isIdle(stream) && fellSilent(stream, cached.activity());
    if (silent) {
      publisher.silent(cached);
    }
    publish(cached, now, silent);
  }

  /** Returns false while a stream is busy. One that nearly always is gets its status here. */
  boolean finishStep(String stream) {
    CachedStream cached = task.cache().peek(stream);
    if (cached == null || !cached.isBusy()) {
      return true;
    }
    long now = publisher.now();
    if (updater.finishStep(stream) && cached.activity().hasNews(now)) {
      updater.visit(stream, ready -> publish(ready, now, false));
    }
    return !cached.isBusy() || task.setAside().contains(stream);
  }

  private void publish(CachedStream cached, long now, boolean changed) {
    boolean wholeField = cached.activity().fieldDue(now).isPresent();
    publisher.field(cached);
    boolean model = cached.activity().modelDue(now) && task.steps().interim(cached);
    if (!cached.isBusy() && (changed || wholeField || model || cached.activity().statusDue(now))) {
      publisher.status(cached);
    }
  }
}
