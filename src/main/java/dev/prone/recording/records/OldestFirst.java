package dev.prone.recording.records;

import dev.prone.forecast.Time;
import dev.prone.recording.Remarks;
import dev.prone.recording.table.Order;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Turns round a file of records whose newest comes first. Entries are held only until time is seen
 * to run forwards, so that a pipe is still read as it flows.
 */
final class OldestFirst implements Closeable {
  private static final int ENOUGH_STEPS = 1000;

  private final Remarks remarks;
  private final Consumer<Entry> sink;
  private final Order order = new Order(List.of());
  private final Spool held = new Spool();
  private long untimed;
  private boolean flowing;

  OldestFirst(Remarks remarks, Consumer<Entry> sink) {
    this.remarks = remarks;
    this.sink = sink;
  }

  void add(Entry entry) throws IOException {
    Time time = entry.input().snapshot().time();
    if (time == null) {
      untimed++;
    } else {
      order.see(entry.series(), time.value());
    }
    if (flowing) {
      sink.accept(entry);
    } else {
      held.add(entry);
      if (order.steps() + untimed >= ENOUGH_STEPS) {
        settle();
      }
    }
  }

  /** Waits for no more evidence, unless the newest has come first so far. */
  void settle() throws IOException {
    if (!flowing && !order.isNewestFirst()) {
      flowing = true;
      held.drain(sink);
    }
  }

  void finish() throws IOException {
    settle();
    if (!flowing) {
      remarks.say("Its newest record comes first, so it was read from the end.");
      held.drainBackwards(sink);
    } else if (order.isNewestFirst()) {
      remarks.say(
          "Its time runs mostly backwards, but not at the start, so its order was kept. Sort it by"
              + " time.");
    }
  }

  @Override
  public void close() throws IOException {
    held.close();
  }
}
