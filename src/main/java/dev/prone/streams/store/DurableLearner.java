package dev.prone.streams.store;

import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.format.StateFormat;
import dev.prone.format.output.RecordFormat;
import dev.prone.format.state.StoredState;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.support.State;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;

/**
 * A learner that the store can bring back: a checkpoint now and then, and a journal in between. It
 * keeps its latest forecast and diagnostics records too.
 */
public final class DurableLearner {
  private static final byte[] NONE = {};

  /** Recovery repeats at most about this much work for a stream. */
  private static final long MAX_REPLAY_NANOS = Duration.ofSeconds(5).toNanos();

  /** Forecasts pay for checkpoints at this rate, since long ones are slow to repeat. */
  private static final int FORECAST_BYTES_PER_CREDIT = 6;

  /** Beside its bytes, since a narrow snapshot is far slower to repeat than its size suggests. */
  private static final long CREDIT_PER_SNAPSHOT = 32;

  /** Quicker to repeat than a copy is to write and read. */
  private static final long CHEAP_REPLAY_NANOS = 200_000;

  /**
   * A learner is weighed again after this much work, or once its inputs have grown by this part.
   */
  private static final long WEIGH_AFTER_NANOS = 50_000_000;

  private static final int WEIGH_AFTER_GROWTH = 4;

  private final ChunkedStore store;
  private final String stream;
  private final Learner learner;
  private final Journal journal;
  private byte[] forecast = NONE;
  private byte[] diagnostics = NONE;
  private List<Journal.Entry> unplayed = List.of();
  private long credit;
  private long replayNanos;

  /** As last weighed, which visits all its parts; 0 once that is out of date. */
  private long learnerBytes;

  private long unweighedNanos;
  private long weighedAt;
  private boolean weighedWithCopy;

  private DurableLearner(ChunkedStore store, String stream, Learner learner, long generation) {
    this.store = store;
    this.stream = stream;
    this.learner = learner;
    this.journal = new Journal(store, stream, generation);
  }

  /** For a stream that the store does not hold. Nothing is stored until the first record. */
  public static DurableLearner fresh(ChunkedStore store, String stream, Learner learner) {
    return new DurableLearner(store, stream, learner, 0);
  }

  /** The stream's checkpoint with its journal replayed, under the settings that wrote both. */
  public static Optional<DurableLearner> recover(ChunkedStore store, String stream) {
    Optional<DurableLearner> opened = open(store, stream);
    opened.ifPresent(DurableLearner::replay);
    return opened;
  }

  /** The part of a recovery that reads the store. Follow it with {@link #replay}. */
  static Optional<DurableLearner> open(ChunkedStore store, String stream) {
    byte[] checkpoint = store.get(Kind.CHECKPOINT, stream, 0);
    if (checkpoint == null) {
      if (store.get(Kind.JOURNAL, stream, 0) != null) {
        throw new IllegalStateException("Its journal is there, but its checkpoint is missing.");
      }
      return Optional.empty();
    }
    DurableLearner durable = of(store, stream, StoredState.CHECKPOINT.read(checkpoint));
    durable.unplayed = durable.journal.readAll();
    return Optional.of(durable);
  }

  private static DurableLearner of(ChunkedStore store, String stream, State state) {
    Learner learner = StateFormat.read(state.getBytes("learner"));
    DurableLearner durable =
        new DurableLearner(store, stream, learner, state.getLong("generation"));
    durable.forecast = state.getBytes("forecast");
    durable.diagnostics = state.getBytes("diagnostics");
    return durable;
  }

  /** Whether the learner has had all of its journal. */
  public boolean isCurrent() {
    return unplayed.isEmpty();
  }

  /** Returns the nanoseconds that it took. It needs no store, and so may run on any thread. */
  public long replay() {
    long start = System.nanoTime();
    JournalReplay replay = new JournalReplay(learner);
    for (Journal.Entry entry : unplayed) {
      int bytes = entry.inputs().remaining();
      earn(bytes, replay.apply(entry));
    }
    unplayed = List.of();
    learnerBytes = 0;
    replay.lastForecast().ifPresent(this::note);
    replay.lastRefresh().ifPresent(last -> diagnostics = RecordFormat.diagnostics(stream, last));
    replayNanos = System.nanoTime() - start;
    return replayNanos;
  }

  private void earn(int journalBytes, int snapshots) {
    credit += journalBytes + CREDIT_PER_SNAPSHOT * snapshots;
  }

  public Learner learner() {
    return learner;
  }

  public boolean stored() {
    return journal.generation() > 0;
  }

  /** Keeps a forecast as the latest, and returns its record. */
  public byte[] note(Forecast latest) {
    forecast = RecordFormat.forecast(stream, latest);
    credit += forecast.length / FORECAST_BYTES_PER_CREDIT;
    return forecast;
  }

  /** Keeps a record of diagnostics as the latest. */
  public void noteDiagnostics(byte[] latest) {
    diagnostics = latest;
  }

  /** Empty if there is none. */
  public byte[] forecast() {
    return forecast;
  }

  /** Empty if there are none. */
  public byte[] diagnostics() {
    return diagnostics;
  }

  /**
   * Stores the input that has just changed the learner. A checkpoint is written only once the
   * inputs have paid for its size, so the changelog's bytes per record do not grow with the model.
   *
   * @param beforeCheckpoint is told the generation that a checkpoint is about to replace
   * @return the bytes stored
   */
  public int record(JournalInput input, long workNanos, long now, LongConsumer beforeCheckpoint) {
    int bytes = journal.add(input, now);
    earn(bytes, 1);
    replayNanos += workNanos;
    unweighedNanos += workNanos;
    if (unweighedNanos >= WEIGH_AFTER_NANOS
        || learner.accepted() > weighedAt + weighedAt / WEIGH_AFTER_GROWTH
        || learner.holdsCopy() != weighedWithCopy) {
      learnerBytes = 0;
    }
    if (!stored() || credit >= learnerBytes() || replayNanos >= MAX_REPLAY_NANOS) {
      beforeCheckpoint.accept(journal.generation());
      return checkpoint();
    }
    journal.write(learner.accepted());
    return bytes;
  }

  /** Returns the bytes stored. */
  public int checkpoint() {
    journal.restart();
    learnerBytes = 0;
    credit = 0;
    replayNanos = 0;
    byte[] sealed = StoredState.CHECKPOINT.write(save());
    store.put(Kind.CHECKPOINT, stream, 0, sealed);
    return sealed.length;
  }

  private State save() {
    return new State()
        .put("generation", journal.generation())
        .put("learner", StateFormat.write(learner))
        .put("forecast", forecast)
        .put("diagnostics", diagnostics);
  }

  /** Keeps what it is now, so that a replay that begins can be taken back. */
  public void keepBeforeReplay() {
    dropBeforeReplay();
    if (stored()) {
      store.put(
          Kind.BEFORE_REPLAY,
          stream,
          0,
          StoredState.CHECKPOINT.write(save().put("generation", 0L)));
    }
  }

  public void dropBeforeReplay() {
    store.delete(Kind.BEFORE_REPLAY, stream, 0);
  }

  /** What was kept, as a learner that is not yet stored. Empty if the replay began the stream. */
  public Optional<DurableLearner> beforeReplay() {
    return Optional.ofNullable(store.get(Kind.BEFORE_REPLAY, stream, 0))
        .map(kept -> of(store, stream, StoredState.CHECKPOINT.read(kept)));
  }

  /** A copy that spares the next recovery its replay; empty if that would be quick anyway. */
  Optional<byte[]> spill() {
    if (replayNanos < CHEAP_REPLAY_NANOS) {
      return Optional.empty();
    }
    State copy =
        save()
            .put("entries", journal.entries())
            .put("credit", credit)
            .put("replayNanos", replayNanos);
    return Optional.of(StoredState.CHECKPOINT.write(copy));
  }

  static DurableLearner unspill(ChunkedStore store, String stream, byte[] spilled) {
    State state = StoredState.CHECKPOINT.read(spilled);
    DurableLearner durable = of(store, stream, state);
    durable.journal.skip(state.getLong("entries"));
    durable.credit = state.getLong("credit");
    durable.replayNanos = state.getLong("replayNanos");
    return durable;
  }

  /** Deletes all that the store holds of a stream's learner, readable or not. */
  static boolean erase(ChunkedStore store, String stream) {
    Journal.erase(store, stream);
    store.delete(Kind.BEFORE_REPLAY, stream, 0);
    return store.delete(Kind.CHECKPOINT, stream, 0);
  }

  private long learnerBytes() {
    if (learnerBytes == 0) {
      learnerBytes = learner.bytes();
      unweighedNanos = 0;
      weighedAt = learner.accepted();
      weighedWithCopy = learner.holdsCopy();
    }
    return learnerBytes;
  }

  long bytes() {
    return learnerBytes() + forecast.length + diagnostics.length;
  }
}
