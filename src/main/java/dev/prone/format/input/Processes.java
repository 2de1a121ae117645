package dev.prone.format.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a restart from processes that send one series side by side, where nothing that lasts tells
 * them apart. A process has the series's name only while it is alone. Otherwise the name of each
 * also holds the ids of its run, so that no name depends on which was heard first.
 */
final class Processes {
  /** The seconds between exports, unless a process shows another interval. */
  private static final double USUAL_INTERVAL = 60;

  private static final int MAX_RUNS = 1000;

  /**
   * One run of a process.
   *
   * @param tags that only this run has
   * @param start a time in seconds by which it had begun
   */
  record Run(String tags, double start) {}

  private record Heard(Run run, double time, double interval) {}

  /** A run's start, its latest input, and whether it was then taken to be alone. */
  private record Named(double start, Input input, boolean alone) {}

  private final Map<String, Named> runs = new HashMap<>();
  private @Nullable Heard last;

  /** The latest reading of any run but that of the last. */
  private @Nullable Heard other;

  /** When two were last known to run at once. */
  private double crowded = Double.NEGATIVE_INFINITY;

  /**
   * A run's input under its name. One reading alone may not show whether the run has company, so
   * when the name changes, the reading before comes again under the new one.
   */
  List<Input> name(Run sender, Input input, double time) {
    if (runs.size() == MAX_RUNS) {
      runs.clear();
    }
    Named before = runs.get(sender.tags);
    double start = before == null ? sender.start : Math.min(before.start, sender.start);
    boolean alone = isAlone(new Run(sender.tags, start), time);
    runs.put(sender.tags, new Named(start, input, alone));
    return (before == null || before.alone == alone
            ? Stream.of(input)
            : Stream.of(before.input, input))
        .map(
            each ->
                alone
                    ? each
                    : new Input(each.stream() + sender.tags, each.snapshot(), each.naming()))
        .toList();
  }

  private boolean isAlone(Run sender, double time) {
    double start = sender.start;
    Heard before = last != null && last.run.tags.equals(sender.tags) ? last : null;
    other = before == null ? last : other;
    last = new Heard(sender, time, before == null ? USUAL_INTERVAL : time - before.time);
    if (other == null) {
      return true;
    } else if (other.time >= start && time >= other.run.start) {
      crowded = Math.max(crowded, Math.min(time, other.time));
    }
    // The other has ended only once it has missed an export.
    return start > crowded && (time >= other.time + other.interval || time < other.run.start);
  }

  boolean haveOverlapped() {
    return Double.isFinite(crowded);
  }
}
