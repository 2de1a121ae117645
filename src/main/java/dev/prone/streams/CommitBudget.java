package dev.prone.streams;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The time that one thread's tasks may work between commits. They share it, since they share a
 * transaction. Kafka Streams ticks every task and then commits, so a task's second tick in a round
 * shows that a commit has passed.
 */
final class CommitBudget {
  private final long nanos;
  private final List<Object> tasks = new ArrayList<>();
  private final Set<Object> ticked = new HashSet<>();
  private long start = System.nanoTime();
  private int number;

  CommitBudget(Duration length) {
    nanos = length.toNanos();
  }

  /** For a task that has work. If none had any, no transaction is under way. */
  void join(Object task) {
    start = tasks.isEmpty() ? System.nanoTime() : start;
    tasks.add(task);
  }

  void leave(Object task) {
    tasks.remove(task);
    ticked.remove(task);
  }

  /** Returns whether it is this task's turn to do one piece of work even with no time left. */
  boolean tick(Object task) {
    if (!ticked.add(task)) {
      ticked.clear();
      ticked.add(task);
      start = System.nanoTime();
      number = (number + 1) % tasks.size();
    }
    return tasks.indexOf(task) == number;
  }

  boolean hasTime() {
    return System.nanoTime() - start < nanos;
  }
}
