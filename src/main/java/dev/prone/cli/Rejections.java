package dev.prone.cli;

import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.support.BadInputException;
import dev.prone.support.Digits;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Hands on snapshots, and counts those that are rejected. */
final class Rejections implements Consumer<Snapshot> {
  private final String source;
  private final Consumer<Snapshot> sink;
  private final Map<Reason, Long> counts = new EnumMap<>(Reason.class);
  private final Map<Reason, String> first = new EnumMap<>(Reason.class);
  private boolean anyAccepted;
  private long row;

  /** With the name of their file or stream. */
  Rejections(String source, Consumer<Snapshot> sink) {
    this.source = source;
    this.sink = sink;
  }

  /** Fails if the settings rule out the very first snapshot, and so all. */
  @Override
  public void accept(Snapshot snapshot) {
    try {
      sink.accept(snapshot);
      anyAccepted = true;
    } catch (RejectedException e) {
      if (!anyAccepted && e.reason() == Reason.SETTINGS) {
        throw new BadInputException(source + ": " + e.getMessage(), e);
      }
      counts.merge(e.reason(), 1L, Long::sum);
      first.putIfAbsent(e.reason(), "The first is row " + row + ": " + e.getMessage());
    }
    row++;
  }

  /** One for each reason. */
  List<String> remarks() {
    return counts.entrySet().stream()
        .map(
            each ->
                "Rejected %s as %s. %s"
                    .formatted(
                        Digits.counted(each.getValue(), "row"),
                        each.getKey().label(),
                        first.get(each.getKey())))
        .toList();
  }
}
