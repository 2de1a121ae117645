package dev.prone.streams;

import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.LearnerCache;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What the classes that work on one partition share. */
record TaskParts(
    Learners shared,
    CommitBudget budget,
    ChunkedStore store,
    InputQueue queue,
    LearnerCache cache,
    Publisher publisher,
    LearnerSteps steps,
    SetAside setAside,
    Homes homes,
    @Nullable ControlJoin join) {
  static TaskParts of(
      ProcessorContext<String, Output> context,
      Learners shared,
      Pace pace,
      CommitBudget budget,
      boolean inService) {
    KeyValueStore<Bytes, byte[]> entries = context.getStateStore(ChunkedStore.STORE);
    ChunkedStore store = new ChunkedStore(entries);
    Path spills = context.stateDir().toPath().resolve("spilled");
    LearnerCache cache = new LearnerCache(store, spills, shared.memory());
    Publisher publisher = new Publisher(context, shared, store, inService);
    ControlJoin join =
        inService && shared.configuration().hasSuppliers()
            ? new ControlJoin(
                new ControlTable(
                    context.<KeyValueStore<String, String>>getStateStore(ControlTable.STORE)),
                store,
                publisher)
            : null;
    return new TaskParts(
        shared,
        budget,
        store,
        new InputQueue(entries),
        cache,
        publisher,
        new LearnerSteps(shared, pace, cache, publisher, join),
        new SetAside(cache, publisher),
        new Homes(store, publisher, context.taskId().partition(), inService),
        join);
  }
}
