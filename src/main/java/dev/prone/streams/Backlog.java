package dev.prone.streams;

import dev.prone.format.StoredState;
import dev.prone.format.UnreadableStateException;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps slow work from outlasting a transaction. Kafka Streams commits only between batches, and a
 * batch of slow refreshes could time out again on every retry. So once a round has run long, the
 * rest of the batch waits in the store, in order, for the rounds after the commit.
 */
final class Backlog {
  private static final Logger LOG = LoggerFactory.getLogger(Backlog.class);

  /** Where the positions of the queue's ends are kept: bare, so that every release reads them. */
  private static final long ENDS = -1;

  private final ChunkedStore store;
  private final CommitBudget budget;
  private final Consumer<Arrival> worker;
  private long head;
  private long tail;

  Backlog(ChunkedStore store, CommitBudget budget, Consumer<Arrival> worker) {
    this.store = store;
    this.budget = budget;
    this.worker = worker;
    byte[] ends = store.get(Kind.BACKLOG, "", ENDS);
    if (ends != null) {
      head = ByteBuffer.wrap(ends).getLong(0);
      tail = ByteBuffer.wrap(ends).getLong(Long.BYTES);
    }
  }

  void submit(Arrival arrival) {
    drain(false);
    if (isEmpty() && budget.hasTime()) {
      worker.accept(arrival);
    } else {
      store.put(Kind.BACKLOG, "", tail++, StoredState.ARRIVAL.write(arrival.save()));
      storeEnds();
    }
  }

  /** Works on waiting records while there is time, or on one at least. */
  void drain(boolean atLeastOne) {
    for (boolean must = atLeastOne; !isEmpty() && (must || budget.hasTime()); must = false) {
      takeOne();
    }
  }

  boolean isEmpty() {
    return head == tail;
  }

  private void takeOne() {
    long position = head++;
    storeEnds();
    Arrival arrival;
    try {
      arrival =
          Arrival.restore(
              StoredState.ARRIVAL.read(
                  Objects.requireNonNull(store.get(Kind.BACKLOG, "", position))));
    } catch (UnreadableStateException e) {
      LOG.error("A waiting input is passed over, and its bytes are kept. {}", e.getMessage());
      return;
    }
    store.delete(Kind.BACKLOG, "", position);
    worker.accept(arrival);
  }

  private void storeEnds() {
    store.put(
        Kind.BACKLOG,
        "",
        ENDS,
        ByteBuffer.allocate(2 * Long.BYTES).putLong(head).putLong(tail).array());
  }
}
