package dev.prone.streams;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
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
      ProcessorContext<String, Output> context, Fleet fleet, Consumer<Arrival> intake) {}

  private final Learners learners;
  private final @Nullable Duration round;
  private @Nullable Task task;

  /**
   * The service gives a round, as in {@link Backlog}, and gets claims too. Other topologies do not.
   */
  LearnerProcessor(Learners learners, @Nullable Duration round) {
    this.learners = learners;
    this.round = round;
  }

  @Override
  public void init(ProcessorContext<String, Output> context) {
    close();
    KeyValueStore<Bytes, byte[]> store = context.getStateStore(Shelf.STORE);
    Shelf shelf = new Shelf(store);
    Spills spills = new Spills(context.stateDir().toPath().resolve("spilled"));
    Publisher publisher = new Publisher(context, learners.meters(), round != null);
    Fleet fleet =
        new Fleet(learners, shelf, new Residents(shelf, spills, learners.memory()), publisher);
    Sweeper sweeper = new Sweeper(store, fleet, publisher, learners.expiry());
    task = new Task(context, fleet, fleet::take);
    if (round != null) {
      Backlog backlog = new Backlog(shelf, round, fleet::take);
      task = new Task(context, fleet, backlog::submit);
      context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> backlog.newRound());
    }
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, sweeper::sweep);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    Task running = Objects.requireNonNull(task);
    learners.meters().arrived(record.timestamp(), running.context().currentSystemTimeMs());
    running.intake().accept(Arrival.of(record, running.context()));
  }

  @Override
  public void close() {
    if (task != null) {
      task.fleet().close();
      task = null;
    }
  }
}
