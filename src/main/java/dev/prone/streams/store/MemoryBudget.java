package dev.prone.streams.store;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The heap that the learners of all tasks in this process may hold between them. */
public final class MemoryBudget {
  private final long limit;
  private final AtomicLong used = new AtomicLong();
  private final AtomicInteger streams = new AtomicInteger();
  private final AtomicInteger tasks = new AtomicInteger();

  public MemoryBudget(long limit) {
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

  public int tasks() {
    return tasks.get();
  }

  public long limit() {
    return limit;
  }

  public long used() {
    return used.get();
  }

  public int streams() {
    return streams.get();
  }
}
