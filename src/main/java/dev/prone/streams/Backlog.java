package dev.prone.streams;

import dev.prone.streams.Shelf.Kind;
import dev.prone.support.State;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Keeps slow work from outlasting a transaction. Kafka Streams commits only between batches, and a
 * batch of slow refreshes could time out again on every retry. So once a round of work has run
 * long, the rest of the batch waits in the store, in order, for the rounds after the commit.
 */
final class Backlog {
  /** The key, under the empty name, of the positions of the queue's ends. */
  private static final long ENDS = -1;

  private final Shelf shelf;
  private final Consumer<Arrival> worker;
  private final long roundNanos;
  private long roundStart = System.nanoTime();
  private long head;
  private long tail;

  Backlog(Shelf shelf, Duration round, Consumer<Arrival> worker) {
    this.shelf = shelf;
    this.worker = worker;
    this.roundNanos = round.toNanos();
    byte[] ends = shelf.get(Kind.BACKLOG, "", ENDS);
    if (ends != null) {
      State state = Sealed.read(ends);
      head = state.getLong("head");
      tail = state.getLong("tail");
    }
  }

  void submit(Arrival arrival) {
    drain();
    if (isEmpty() && hasTime()) {
      worker.accept(arrival);
    } else {
      shelf.put(Kind.BACKLOG, "", tail++, Sealed.write(arrival.save()));
      storeEnds();
    }
  }

  /** Begins a round: a commit is at hand. At least one waiting record is always worked on. */
  void newRound() {
    roundStart = System.nanoTime();
    if (!isEmpty()) {
      takeOne();
    }
    drain();
  }

  boolean isEmpty() {
    return head == tail;
  }

  private boolean hasTime() {
    return System.nanoTime() - roundStart < roundNanos;
  }

  private void drain() {
    while (!isEmpty() && hasTime()) {
      takeOne();
    }
  }

  private void takeOne() {
    byte[] sealed = Objects.requireNonNull(shelf.get(Kind.BACKLOG, "", head));
    shelf.delete(Kind.BACKLOG, "", head++);
    storeEnds();
    worker.accept(Arrival.restore(Sealed.read(sealed)));
  }

  private void storeEnds() {
    shelf.put(
        Kind.BACKLOG, "", ENDS, Sealed.write(new State().put("head", head).put("tail", tail)));
  }
}
