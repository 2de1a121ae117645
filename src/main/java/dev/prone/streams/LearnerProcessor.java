package dev.prone.streams;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Ties the streams of one task to Kafka Streams: its store, its records and its clock. */
final class LearnerProcessor implements Processor<String, byte[], String, Output> {
  static final Duration TICK = Duration.ofMillis(250);

  private record Task(
      ProcessorContext<String, Output> context,
      Round round,
      Backlog backlog,
      Fleet fleet,
      Sweeper sweeper) {}

  private final Learners learners;
  private final Supplier<Round> rounds;
  private final boolean claims;
  private @Nullable Task task;

  /**
   * Makes a task's processor.
   *
   * @param rounds gives the round of the thread that asks
   * @param claims whether to tell {@link Claims} of its streams
   */
  LearnerProcessor(Learners learners, Supplier<Round> rounds, boolean claims) {
    this.learners = learners;
    this.rounds = rounds;
    this.claims = claims;
  }

  @Override
  public void init(ProcessorContext<String, Output> context) {
    close();
    KeyValueStore<Bytes, byte[]> store = context.getStateStore(Shelf.STORE);
    Shelf shelf = new Shelf(store);
    Spills spills = new Spills(context.stateDir().toPath().resolve("spilled"));
    Publisher publisher = new Publisher(context, learners.meters(), claims);
    Fleet fleet =
        new Fleet(learners, shelf, new Residents(shelf, spills, learners.memory()), publisher);
    Round round = rounds.get();
    round.join(this);
    Sweeper sweeper = new Sweeper(store, fleet, publisher, learners.expiry());
    task = new Task(context, round, new Backlog(shelf, round, fleet::take), fleet, sweeper);
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Task running = Objects.requireNonNull(task);
    if (claims && SplitNotice.isOne(record)) {
      running.fleet().notice(record.key(), record.value());
      return;
    }
    long now = running.context().currentSystemTimeMs();
    learners.meters().arrived(record.timestamp(), now);
    running.sweeper().heard(record.timestamp(), now);
    long start = System.nanoTime();
    running.backlog().submit(Arrival.of(record, running.context()));
    running.round().spentOnInput(System.nanoTime() - start);
  }

  private void tick(long now) {
    Task running = Objects.requireNonNull(task);
    boolean turn = running.round().tick(this);
    running.backlog().drain(turn);
    running.fleet().trim();
    if (turn || running.round().hasTime()) {
      running.sweeper().sweep(now, running.backlog().isEmpty(), running.round().load());
    }
  }

  @Override
  public void close() {
    if (task != null) {
      task.round().leave(this);
      task.fleet().close();
      task = null;
    }
  }
}
