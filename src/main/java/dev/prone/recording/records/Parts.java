package dev.prone.recording.records;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.format.input.Readings;
import dev.prone.recording.Remarks;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins the records that each hold some channels of one reading, as Telegraf writes them. A reading
 * keeps the place of its first part, so all that follow wait with it.
 */
final class Parts {

  private record Moment(List<String> series, @Nullable Time time) {}

  private static final class Waiting {
    private final Moment moment;
    private final long since;
    private Entry entry;

    Waiting(Moment moment, long since, Entry entry) {
      this.moment = moment;
      this.since = since;
      this.entry = entry;
    }
  }

  private final Remarks remarks;
  private final Consumer<Entry> sink;
  private final Deque<Waiting> queue = new ArrayDeque<>();
  private final Map<Moment, Waiting> open = new HashMap<>();

  private long bytes;
  private long pauses;

  Parts(Remarks remarks, Consumer<Entry> sink) {
    this.remarks = remarks;
    this.sink = sink;
  }

  void add(Entry entry) {
    Moment moment = new Moment(entry.series(), entry.input().snapshot().time());
    Waiting earlier = open.get(moment);
    if (earlier == null || !join(earlier, entry)) {
      Waiting waiting = new Waiting(moment, pauses, entry);
      queue.add(waiting);
      open.put(moment, waiting);
      bytes += entry.bytes();
    }
    while (!queue.isEmpty() && (bytes > Entry.MAX_HELD || queue.getFirst().moment.time == null)) {
      releaseFirst();
    }
  }

  private boolean join(Waiting earlier, Entry part) {
    Entry first = earlier.entry;
    Snapshot joined =
        Readings.joined(first.input().snapshot(), part.input().snapshot()).orElse(null);
    if (!(joined instanceof Reading whole)) {
      return false;
    }
    earlier.entry = new Entry(new Input(first.input().stream(), whole), first.line());
    bytes += earlier.entry.bytes() - first.bytes();
    remarks.tally(
        "Joined # record(s) to an earlier one of the same stream and time",
        "line " + part.line(),
        "");
    return true;
  }

  /** On a live pipe, hands over the readings that have waited through a whole pause. */
  void pause() {
    while (!queue.isEmpty() && queue.getFirst().since < pauses) {
      releaseFirst();
    }
    pauses++;
  }

  void finish() {
    while (!queue.isEmpty()) {
      releaseFirst();
    }
  }

  private void releaseFirst() {
    Waiting first = queue.removeFirst();
    open.remove(first.moment, first);
    bytes -= first.entry.bytes();
    sink.accept(first.entry);
  }
}
