package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Learner;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.input.Input;
import dev.prone.format.input.ShapeAdvisor;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.DurableLearner;
import dev.prone.streams.store.LearnerCache;
import dev.prone.streams.store.StreamActivity;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes one input: guards against what is unusable, gets its learner, updates it and forwards. */
final class StreamUpdater {
  private final Learners shared;
  private final ChunkedStore store;
  private final LearnerCache cache;
  private final Publisher publisher;
  private final LearnerSteps steps;
  private final SetAside setAside;
  private final Homes homes;
  private final @Nullable ControlJoin join;
  private final CommitBudget budget;
  private final SnapshotFormat format;

  StreamUpdater(TaskParts task) {
    shared = task.shared();
    store = task.store();
    cache = task.cache();
    publisher = task.publisher();
    steps = task.steps();
    setAside = task.setAside();
    homes = task.homes();
    join = task.join();
    budget = task.budget();
    format = new SnapshotFormat(shared.configuration().records());
  }

  /**
   * Returns what must wait and be taken again, usually nothing.
   *
   * @param learnedLater is run if the first of those is being learned, once it has been
   */
  List<Arrival> take(Arrival arrival, Runnable learnedLater) {
    String stream = arrival.stream();
    byte[] value = arrival.value();
    Batch batch = null;
    SetAside.Cause cause;
    try {
      if (cache.peek(stream) == null && homes.sendHome(arrival)) {
        return List.of();
      }
      if (value == null || arrival.replaces()) {
        return replace(arrival) ? List.of() : List.of(arrival);
      }
      batch = arrival.packed() ? Batch.unpacked(arrival, value) : read(arrival, value);
      cause = setAside.cause(stream);
      if (cause == null || batch.isDone()) {
        return update(batch, learnedLater);
      }
    } catch (RejectedException why) {
      return reject(arrival, batch, why);
    } catch (RuntimeException failure) {
      cause = setAside.add(stream, failure);
    }
    if (cause.newer()) {
      return batch == null ? List.of(arrival) : batch.rest();
    }
    return reject(arrival, batch, new RejectedException(Reason.SET_ASIDE, cause.message()));
  }

  List<Arrival> reject(Arrival arrival, @Nullable Batch batch, RejectedException why) {
    (batch == null ? List.of(arrival) : batch.rejectingRest())
        .forEach(part -> publisher.rejected(part, why));
    publisher.flush();
    return List.of();
  }

  /**
   * Parses a record, sends on the inputs that belong to another stream than the key's, and returns
   * the rest.
   */
  private Batch read(Arrival arrival, byte[] value) {
    String key = arrival.stream();
    boolean routes = publisher.canRoute() && arrival.origin().keyed();
    Predicate<Input> leaves = input -> routes && (key.isEmpty() || input.overrides(key));
    try {
      ShapeAdvisor.Checked checked =
          shared
              .advisor()
              .check(
                  format,
                  format.read(value),
                  input ->
                      leaves.test(input) ? Objects.requireNonNullElse(input.stream(), "") : key,
                  Instant.ofEpochMilli(arrival.sentAt()),
                  this::advise);
      List<Input> all = checked.inputs();
      if (all.stream().noneMatch(leaves)) {
        return new Batch(arrival, SnapshotFormat.snapshots(all), checked.repeatable());
      }
      boolean alone = all.size() == 1 && checked.repeatable();
      publisher.route(
          Routed.byName(arrival, all.stream().filter(leaves).toList(), alone, publisher.now()));
      return new Batch(
          arrival, SnapshotFormat.snapshots(all.stream().filter(leaves.negate()).toList()), false);
    } catch (RejectedException why) {
      // With no stream to speak of, the topic's name stands in.
      String name = key.isEmpty() ? arrival.origin().topic() : key;
      throw shared.advisor().advised(format, why, advice -> advise(name, advice));
    }
  }

  private void advise(String stream, String advice) {
    publisher.announce(stream, Alert.Kind.UNREAD_FIELD, advice);
  }

  private List<Arrival> update(Batch batch, Runnable learnedLater) {
    if (batch.isDone()) {
      return List.of();
    }
    CachedStream cached = get(batch.stream());
    if (cached == null || !steps.ready(cached) || !steps.configure(cached)) {
      return batch.rest();
    }
    while (steps.learn(cached, batch)) {
      if (batch.isDone()) {
        return List.of();
      }
      if (!budget.hasTime()) {

        return batch.rest();
      }
    }
    if (!cached.isBusy()) {
      return batch.rest();
    }
    cached.afterStep(learnedLater);
    return batch.nextAndRest();
  }

  /** Null until the stream is known to live here. */
  private @Nullable CachedStream get(String stream) {
    CachedStream cached = cache.find(stream);
    if (cached != null && !cached.activity().split()) {
      return cached;
    }
    if (!homes.claim(stream)) {
      return null;
    }
    if (cached == null) {
      Learner learner = new Learner(shared.settingsFor(stream));
      return cache.fresh(stream, DurableLearner.fresh(store, stream, learner));
    }
    cached.activity().endSplit();
    return cached;
  }

  /** Takes a tombstone, or a piece of an import. Returns false if it must be taken again. */
  private boolean replace(Arrival arrival) {
    String stream = arrival.stream();
    byte[] piece = arrival.value();
    String part = arrival.importPart();
    if (!setAside.isNewer(stream) && !homes.claim(stream)) {
      return false;
    }
    ReplayTag replay = arrival.origin().replay();
    if (piece == null && replay != null) {
      return takeBack(stream, replay);
    } else if (piece == null || part == null) {
      forget(stream);
      return true;
    }
    Optional<Learner> imported =
        Imports.add(store, stream, part, piece, shared.settingsFor(stream));
    if (imported.isEmpty()) {
      return true;
    }
    String why = "An imported state replaces what it had learned.";
    visit(stream, old -> steps.retire(old, why, () -> forget(stream)));
    if (cache.peek(stream) != null) {
      return false;
    }
    forget(stream);
    Imports.clear(store, stream);
    install(stream, DurableLearner.fresh(store, stream, imported.get()));
    return true;
  }

  /** Gives a stream that is forgotten a learner from elsewhere. */
  private void install(String stream, DurableLearner durable) {
    CachedStream cached = cache.fresh(stream, durable);
    shared.meters().stored(durable.checkpoint());
    cached.activity().noteReplayed(true, publisher.now());
    cache.storeActivity(cached);
    cache.keep(cached);
  }

  /** Puts a stream back as it was before a replay, unless it has learned anything else since. */
  private boolean takeBack(String stream, ReplayTag replay) {
    CachedStream cached = setAside.contains(stream) ? null : cache.find(stream);
    if (cached == null || !cached.activity().replays().isReplaceable(replay.id())) {
      return true;
    } else if (cached.isBusy()) {
      return false;
    }
    Optional<DurableLearner> before = cached.durable().beforeReplay();
    forget(stream);
    before.ifPresent(durable -> install(stream, durable));
    return true;
  }

  void forget(String stream) {
    boolean wasAside = setAside.remove(stream);
    Optional<StreamActivity> activity = cache.erase(stream);
    homes.forgotten(stream);
    shared.advisor().forget(stream);
    if (join != null) {
      join.forget(stream);
    }
    if (wasAside || activity.isPresent()) {
      publisher.forgotten(stream, activity.orElseGet(StreamActivity::new));
      publisher.flush();
    }
  }

  /** Gives up what an earlier release learned here of a stream that lives elsewhere. */
  void giveUp(String stream) {
    setAside.attempt(
        stream,
        () -> {
          cache.drop(stream);
          DurableLearner.recover(store, stream)
              .map(DurableLearner::learner)
              .ifPresent(learner -> publisher.retireHalf(stream, learner));
          cache.erase(stream);
        });
  }

  /** For a stream with no input waiting. One that accepted nothing leaves nothing behind. */
  void settle(String stream) {
    CachedStream cached = cache.peek(stream);
    if (cached != null && !cached.durable().stored()) {
      cache.drop(stream);
    }
    homes.settle(stream, name -> cache.holds(name) || Imports.isUnderWay(store, name));
  }

  /** Acts on a slow step that has ended. Returns false while the stream is busy. */
  boolean finishStep(String stream) {
    CachedStream cached = cache.peek(stream);
    if (cached != null && cached.isBusy()) {
      setAside.attempt(stream, () -> SlowStepExecutor.finish(cached, 0));
    }
    return cached == null || !cached.isBusy() || setAside.contains(stream);
  }

  /** Works on a stream outside of any input, if it is there and ready, and stores its activity. */
  void visit(String stream, Consumer<CachedStream> work) {
    setAside.attempt(
        stream,
        () -> {
          CachedStream cached = cache.find(stream);
          if (cached != null && steps.ready(cached)) {
            work.accept(cached);
            if (cache.peek(stream) != null) {
              cache.storeActivity(cached);
            }
          }
        });
  }
}
