package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.UnreadableStateException;
import dev.prone.format.output.Json;
import dev.prone.streams.store.CachedStream;
import dev.prone.support.BadInputException;
import dev.prone.support.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when each input of a partition is taken: at once, or from the {@link InputQueue}. It
 * waits there while its stream is busy or has no home yet, when the transaction has no time left,
 * and in a backlog, which is taken stream by stream.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init first.
final class LearnerProcessor implements Processor<String, byte[], String, Output> {
  static final Duration TICK = Duration.ofMillis(250);

  /** Kafka Streams commits a transaction after each tick, so a task with no work ticks rarely. */
  private static final Duration IDLE_TICK = Duration.ofSeconds(2);

  /** By then a stream that has paused has had its status and its model. */
  private static final long IDLE_AFTER_MILLIS = 3000;

  private static final Logger LOG = LoggerFactory.getLogger(LearnerProcessor.class);
  private static final String CURE =
      "Give it a smaller or quicker dictionary, fewer channels or a higher refresh-every, or send it"
          + " fewer readings.";

  /** So many inputs of one stream in a row pay for bringing its learner into the CPU's cache. */
  private static final int RUN = 16;

  /** Learners that are smaller together stay in that cache anyway. */
  private static final long CACHED_BYTES = 4 << 20;

  /** The least time for a stream's waiting inputs once it is their turn: enough for a run. */
  private static final long TURN_NANOS = 5_000_000;

  private final Learners shared;
  private final Pace pace;
  private final Supplier<CommitBudget> budgets;
  private final @Nullable InputProgress progress;
  private final Set<String> calledSlow = new HashSet<>();
  private ProcessorContext<String, Output> context;
  private TaskParts task;
  private InputQueue queue;
  private StreamUpdater updater;
  private WallClockPunctuator punctuator;
  private @Nullable Cancellable ticks;
  private long workedAt;
  private boolean running;
  private boolean opened;

  /** How long the latest input had waited in Kafka; -1 if none has come since the last tick. */
  private long lagMillis;

  private long waitingRecords;

  /**
   * Makes a task's processor.
   *
   * @param budgets gives the budget of the thread that asks
   * @param progress null in a user's own topology, which has none of the service's topics
   */
  LearnerProcessor(
      Learners shared,
      Pace pace,
      Supplier<CommitBudget> budgets,
      @Nullable InputProgress progress) {
    this.shared = shared;
    this.pace = pace;
    this.budgets = budgets;
    this.progress = progress;
  }

  @Override
  public void init(ProcessorContext<String, Output> context) {
    close();
    this.context = context;
    task = TaskParts.of(context, shared, pace, budgets.get(), progress != null);

    queue = task.queue();
    updater = new StreamUpdater(task);
    punctuator = new WallClockPunctuator(context, task, updater, progress);
    running = true;
    opened = false;
    whileIdle(context, this::tickIfIdle);
    wake(context.currentSystemTimeMs());
  }

  /** At the same moments in all tasks, so that they share the transaction. */
  static void whileIdle(ProcessingContext context, Punctuator work) {
    context.schedule(Instant.EPOCH, IDLE_TICK, PunctuationType.WALL_CLOCK_TIME, work);
  }

  private void wake(long now) {
    workedAt = now;
    if (ticks == null) {
      task.budget().join(this);
      ticks = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }
  }

  private void rest() {
    if (ticks != null) {
      ticks.cancel();
      ticks = null;
      task.budget().leave(this);
    }
  }

  private void tickIfIdle(long now) {
    if (ticks == null) {
      task.cache().trim();
      if (punctuator.findDue(now)) {
        wake(now);
      }
    }
  }

  /** The store may not be written during {@link #init}. */
  private void begin() {
    if (!opened) {
      queue.open();
      opened = true;
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    long now = context.currentSystemTimeMs();
    begin();
    wake(now);
    Header routed = progress == null ? null : record.headers().lastHeader(Routed.HEADER);
    if (routed != null && routed.value().length == 0) {
      hear(record.key(), Routed.notice(record.value()));
    } else if (progress != null && record.headers().lastHeader(Routed.SPLIT_HEADER) != null) {
      task.homes().claim(record.key());
    } else {
      shared.meters().arrived(record.timestamp(), now);
      punctuator.heard(record.timestamp(), now);
      lagMillis = Math.max(0, now - record.timestamp());
      if (routed == null) {
        submit(Arrival.of(record, context));
      } else {
        receive(
            record.key(), Routed.input(task.store(), record.key(), routed.value(), record.value()));
      }
    }
  }

  private boolean inBacklog() {
    return lagMillis > pace.round().toMillis();
  }

  private void hear(String stream, Routed.Notice notice) {
    if (task.homes().hear(stream, notice) && task.cache().holds(stream)) {
      updater.giveUp(stream);
    }
    drain(stream, TURN_NANOS);
  }

  private void receive(String stream, byte @Nullable [] written) {
    if (written != null) {
      try {
        submit(Arrival.read(written));
      } catch (UnreadableStateException dealtWithInItsTurn) {
        queue.add(stream, written);
      }
    }
  }

  private void submit(Arrival arrival) {
    if (queue.of(InputQueue.UNSORTED) == null) {
      schedule(arrival);
    } else {
      queue.add(InputQueue.UNSORTED, arrival.write());
      drain(InputQueue.UNSORTED, TURN_NANOS);
    }
  }

  private void schedule(Arrival arrival) {
    String stream = arrival.stream();
    if (stream.isEmpty() && progress != null && !arrival.replaces()) {
      updater.take(arrival, () -> {});
      return;
    }
    try {
      Arrival.requireName(stream);
    } catch (RejectedException why) {
      updater.reject(arrival, null, why);
      return;
    }
    boolean replaces = arrival.replaces();
    if (replaces) {
      drain(stream, TURN_NANOS);
    }
    boolean gathers =
        inBacklog()
            && !replaces
            && task.cache().bytes() > CACHED_BYTES
            && task.cache().holds(stream);
    // Otherwise nothing could replace a newer release's state.
    boolean overtakes = replaces && task.setAside().isNewer(stream);
    if (overtakes || (queue.of(stream) == null && !gathers && task.budget().hasTime())) {
      updater
          .take(arrival, () -> removeFirst(stream))
          .forEach(rest -> queue.add(stream, rest.write()));
      settle(stream);
      return;
    }
    InputQueue.Waiting waiting = queue.add(stream, arrival.write());
    if (waiting.bytes() > pace.maxWaitingBytes()
        && !task.setAside().contains(stream)
        && !task.homes().isClaiming(stream)) {
      String why =
          "It learns more slowly than its inputs come, and %d bytes of them were waiting. %s";
      task.setAside().add(stream, new BadInputException(why.formatted(waiting.bytes(), CURE)));
    }
    if ((!gathers || waiting.size() >= RUN) && task.budget().hasTime()) {
      drain(stream, TURN_NANOS);
    }
  }

  /** Takes a stream's waiting inputs for so long, or two, so that they shrink as others come. */
  private void drain(String stream, long nanos) {
    long start = System.nanoTime();
    int taken = 0;
    while (takeFirst(stream)
        && task.budget().hasTime()
        && (++taken < 2 || System.nanoTime() - start < nanos)) {}
    settle(stream);
  }

  /** Returns whether the next could follow at once. */
  private boolean takeFirst(String stream) {
    if (task.homes().isClaiming(stream)
        || !punctuator.finishStep(stream)
        || queue.of(stream) == null) {
      return false;
    }
    byte[] written = queue.first(stream);
    Arrival first;
    try {
      first = Arrival.read(written);
    } catch (UnreadableStateException why) {
      return passOver(stream, written, why);
    }
    if (stream.equals(InputQueue.UNSORTED)) {
      queue.replaceFirst(stream, written, List.of());
      schedule(first);
      return true;
    }
    List<Arrival> rest = updater.take(first, () -> removeFirst(stream));
    if (!rest.equals(List.of(first))) {
      queue.replaceFirst(stream, written, rest);
    }
    return rest.isEmpty();
  }

  private void removeFirst(String stream) {
    queue.replaceFirst(stream, queue.first(stream), List.of());
    settle(stream);
  }

  /**
   * A damaged input is rejected as it is. One that a newer release wrote waits for that release.
   */
  private boolean passOver(String stream, byte[] written, UnreadableStateException why) {
    if (!why.isNewer()) {
      updater.reject(
          new Arrival(stream, written, RecordOrigin.UNKNOWN, null, false, 0),
          null,
          new RejectedException(
              Reason.MALFORMED, "It was damaged while it waited. Send it again."));
      removeFirst(stream);
    } else if (!task.setAside().contains(stream)) {
      task.setAside().add(stream, why);
    }
    return !why.isNewer();
  }

  private void settle(String stream) {
    if (queue.of(stream) == null) {
      updater.settle(stream);
    }
  }

  private void tick(long now) {
    begin();
    boolean turn = task.budget().tick(this);
    long start = System.nanoTime();
    boolean must = turn;
    for (String stream : queue.streams()) {
      InputQueue.Waiting waiting = queue.of(stream);
      if (!must && !task.budget().hasTime()) {
        break;
      }
      if (waiting != null && (!inBacklog() || waiting.ageNanos() > pace.round().toNanos())) {
        must = false;
        drain(stream, Math.max(TURN_NANOS, pace.patienceNanos() - (System.nanoTime() - start)));
        queue.hadTurn(stream);
        alertIfSlow(stream);
      }
    }
    showWaiting(queue.size());
    task.cache().trim();
    if (turn || task.budget().hasTime()) {
      if (punctuator.findDue(now) || waitingRecords > 0) {
        workedAt = now;
      }
      // Inputs come first.
      punctuator.attend(now, Duration.ofMillis(lagMillis < 0 ? 40 : inBacklog() ? 1 : 4));
      if (now - workedAt > IDLE_AFTER_MILLIS) {
        rest();
      }
    }
    lagMillis = -1;
  }

  /** Not for a stream that has only been waiting behind others. */
  private void alertIfSlow(String stream) {
    InputQueue.Waiting waiting = queue.of(stream);
    CachedStream cached = task.cache().peek(stream);
    if (waiting != null
        && cached != null
        && waiting.ageNanos() > pace.alertAfter().toNanos()
        && cached.isBusy()
        && calledSlow.add(stream)) {
      String message =
          ("Its model has been busy for over %s, so its forecasts come late. Its inputs are kept,"
                  + " and other streams go on. %s")
              .formatted(Durations.format(pace.alertAfter()), CURE);
      LOG.warn("The stream {} is slow. {}", Json.quoted(stream), message);
      task.publisher().announce(stream, Alert.Kind.SLOW, message);
    }
  }

  private void showWaiting(long records) {
    shared.meters().moreWaiting(records - waitingRecords);
    waitingRecords = records;
  }

  @Override
  public void close() {
    if (running) {
      running = false;
      showWaiting(0);
      rest();
      task.cache().close();
      task.publisher().close();
    }
  }
}
