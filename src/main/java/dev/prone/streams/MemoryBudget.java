package dev.prone.streams;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The heap that the learners of all tasks in this process may hold between them. */
final class MemoryBudget {
  private final long limit;
  private final AtomicLong used = new AtomicLong();
  private final AtomicInteger streams = new AtomicInteger();
  private final AtomicInteger tasks = new AtomicInteger();

  MemoryBudget(long limit) {
    this.limit = limit;
  }

  void join() {
    tasks.incrementAndGet();
  }

  void leave() {
    tasks.decrementAndGet();
  }

  void add(long bytes, int moreStreams) {
    used.addAndGet(bytes);
    streams.addAndGet(moreStreams);
  }

  /** A task may borrow what the others leave, and gives back once the whole is used up. */
  boolean exceededBy(long taskBytes) {
    return used.get() > limit && taskBytes > limit / Math.max(1, tasks.get());
  }

  int tasks() {
    return tasks.get();
  }

  long limit() {
    return limit;
  }

  long used() {
    return used.get();
  }

  int streams() {
    return streams.get();
  }
}
