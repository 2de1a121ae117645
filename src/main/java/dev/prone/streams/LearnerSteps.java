package dev.prone.streams;

import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.time.Plans;
import dev.prone.forecast.time.SenderClock;
import dev.prone.format.config.Overrides;
import dev.prone.streams.store.CachedStream;
import dev.prone.streams.store.JournalInput;
import dev.prone.streams.store.LearnerCache;
import dev.prone.streams.store.StreamActivity;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a task does to a learner. Each step goes through the {@link SlowStepExecutor}, and its
 * result is stored and published. A method that returns false is to be called again later.
 */
final class LearnerSteps {
  /** What a learner made of a snapshot: an outcome or a rejection. */
  private record Result(
      JournalInput input,
      @Nullable Outcome outcome,
      @Nullable WrittenRefresh refresh,
      @Nullable RejectedException rejection,
      long nanos) {}

  private final Learners shared;
  private final Meters meters;
  private final Pace pace;
  private final LearnerCache cache;
  private final Publisher publisher;
  private final @Nullable ControlJoin join;

  LearnerSteps(
      Learners shared,
      Pace pace,
      LearnerCache cache,
      Publisher publisher,
      @Nullable ControlJoin join) {
    this.join = join;
    this.shared = shared;
    this.meters = shared.meters();
    this.pace = pace;
    this.cache = cache;
    this.publisher = publisher;
  }

  private <T> boolean run(CachedStream cached, Supplier<T> step, Consumer<T> then) {
    return shared.executor().run(cached, pace, step, then);
  }

  /** Whether the learner may be used. One that was just loaded first replays its journal. */
  boolean ready(CachedStream cached) {
    if (cached.isBusy()) {
      return false;
    }
    if (!cached.durable().isCurrent()) {
      return run(cached, cached.durable()::replay, nanos -> loaded(cached, nanos));
    }
    if (cached.loadNanos() > 0) {
      loaded(cached, 0);
    }
    return true;
  }

  private void loaded(CachedStream cached, long replayNanos) {
    meters.loaded(cached.loadNanos() + replayNanos);
    cached.noteLoad(0);
    cache.keep(cached);
  }

  /** Gives a stream today's settings. */
  boolean configure(CachedStream cached) {
    Overrides now = shared.overrides();
    if (cached.isConfigured(now)) {
      return true;
    }
    Settings wanted = now.settingsFor(cached.stream(), shared.configuration());
    // The journal restarts, since it knows only one set of settings.
    Runnable change =
        () -> {
          cached.learner().reconfigure(wanted);
          meters.stored(cached.durable().checkpoint());
          cached.activity().reconfigure(wanted.maintenance(), publisher.now());
          cache.storeActivity(cached);
          cached.markConfigured(now);
          publisher.flush();
        };
    if (wanted.equals(cached.learner().settings())) {
      cached.markConfigured(now);
    } else if (cached.learner().canKeep(wanted)) {
      change.run();
    } else {
      retire(
          cached,
          "Its dictionaries, channels, controls or delays were changed, so it learns afresh.",
          change);
    }
    return cached.isConfigured(now);
  }

  /** Publishes a stream's last model, and then does what replaces it. */
  void retire(CachedStream cached, String why, Runnable then) {
    run(
        cached,
        () -> cached.learner().model().map(model -> ModelParts.of(cached.stream(), model)),
        model -> {
          publisher.retire(cached, model.orElse(null), why);
          then.run();
        });
  }

  /** Publishes a model of all that was learned, between refreshes. */
  boolean interim(CachedStream cached) {
    long start = System.nanoTime();
    return run(
        cached,
        () -> cached.learner().diagnose().map(each -> WrittenRefresh.whole(cached.stream(), each)),
        refresh -> publisher.interim(cached, refresh.orElse(null), System.nanoTime() - start));
  }

  /** Learns a batch's next snapshot. It is answered at once, as an outcome may hold a model. */
  boolean learn(CachedStream cached, Batch batch) {
    Snapshot next = join == null ? batch.next() : join.joined(cached, batch.next());
    if (next == null) {
      return false;
    }
    ReplayTag replay = batch.replay();
    if (replay != null && cached.activity().replays().begin(replay.id())) {
      cached.durable().keepBeforeReplay();
    }
    SenderClock clock = senderClock(cached, batch);
    return run(cached, () -> accept(cached, next, clock), result -> record(cached, batch, result));
  }

  private static SenderClock senderClock(CachedStream cached, Batch batch) {
    ReplayTag replay = batch.replay();
    if (replay != null && !replay.live()) {
      return cached.activity().replays().hasNewest(replay.id())
          ? SenderClock.UNKNOWN
          : SenderClock.RECORDED;
    }
    boolean dated = batch.next() instanceof Reading reading && reading.time() instanceof Time.Dated;
    if (!dated && replay == null) {
      Time arrival = new Time.Dated(Instant.ofEpochMilli(batch.sentAt()));
      return cached.learner().settings().inMaintenance(arrival)
          ? SenderClock.IN_WINDOW
          : SenderClock.UNKNOWN;
    }
    // A plan's date says nothing of its sender's clock.
    boolean plan =
        batch.next() instanceof Reading reading
            && Plans.holdsOnlyControls(reading, cached.learner().settings().controls());
    return plan ? SenderClock.UNKNOWN : cached.pace().next(batch.next(), batch.sentAt());
  }

  private static Result accept(CachedStream cached, Snapshot input, SenderClock clock) {
    long start = System.nanoTime();

    Outcome outcome;
    try {
      outcome = cached.learner().accept(input, clock);
    } catch (RejectedException why) {
      return new Result(
          new JournalInput(input, true, clock), null, null, why, System.nanoTime() - start);
    }
    long nanos = System.nanoTime() - start;
    WrittenRefresh refresh =
        outcome.refresh() == null
            ? null
            : WrittenRefresh.ifSmall(cached.stream(), outcome.refresh());
    return new Result(new JournalInput(input, false, clock), outcome, refresh, null, nanos);
  }

  private void record(CachedStream cached, Batch batch, Result result) {
    RejectedException why = result.rejection();
    if (why == null) {
      answer(cached, batch, result);
    } else {
      publisher.rejected(batch.rejecting(result.input().snapshot()), why);
      if (cached.durable().stored()) {
        cached.activity().noteRejected(why.reason() == Reason.DUPLICATE);
        cache.storeActivity(cached);
      }
    }
    // A rejected reading leaves the model alone, but may be a sign that the clock was set back.
    if (why == null || why.isTraced()) {

      LongConsumer noted =
          generation -> shared.largeWrites().before("checkpoint", cached, generation);
      meters.stored(
          cached.durable().record(result.input(), result.nanos(), publisher.now(), noted));
      cache.keep(cached);
    }
    batch.advance();

    publisher.flush();
  }

  private void answer(CachedStream cached, Batch batch, Result result) {
    Outcome outcome = Objects.requireNonNull(result.outcome());
    meters.accepted(outcome.timing());
    noteInput(cached, batch, outcome);
    if (result.refresh() != null) {
      meters.refreshed(result.nanos());
      publisher.refresh(cached, result.refresh());
    }
    Settings settings = cached.learner().settings();
    if (join != null && !settings.supplies().isEmpty()) {
      join.supply(cached.stream(), (Reading) result.input().snapshot(), settings);
    }
    publisher.outcome(cached, outcome);
  }

  private void noteInput(CachedStream cached, Batch batch, Outcome outcome) {
    StreamActivity activity = cached.activity();
    ReplayTag replay = batch.replay();
    boolean changed = replay != null;
    if (replay == null || replay.live()) {
      changed |=
          activity.noteInput(
              batch.sentAt(), publisher.now(), cached.learner().settings().maintenance());
    } else {
      activity.noteReplayed(outcome.timing() == Timing.NEW, publisher.now());
    }
    if (activity
        .replays()
        .count(
            replay == null ? null : replay.id(),
            outcome.timing(),
            cached.learner().accepted(Timing.HELD))) {
      cached.durable().dropBeforeReplay();
      changed = true;
    }
    if (changed) {
      cache.storeActivity(cached);
    }
  }
}
