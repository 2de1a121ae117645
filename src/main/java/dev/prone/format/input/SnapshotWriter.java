package dev.prone.format.input;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.output.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes an input record as JSON, in the {@code time} and {@code values} form or as a pair. */
final class SnapshotWriter {
  /** From this many numbered channels on, a snapshot is a field rather than a few sensors. */
  private static final int WIDE = 256;

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record OfPair(@Nullable String stream, Object x, Object y, double weight) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private record OfReading(
      @Nullable String stream,
      @Nullable Object time,
      Object values,
      @Nullable String trajectory,
      @Nullable Map<String, double[]> plan) {}

  private SnapshotWriter() {}

  static byte[] write(@Nullable String stream, Snapshot snapshot) {
    List<String> names = snapshot.channels();
    if (snapshot instanceof Pair pair) {
      boolean array = Snapshot.isNumbered(names);
      return Json.write(
          new OfPair(
              stream,
              array ? pair.x() : byName(names, pair.x()),
              array ? pair.y() : byName(names, pair.y()),
              pair.weight()));
    }
    Reading reading = (Reading) snapshot;
    Object time =
        reading.time() instanceof Time.Plain plain && plain.value() >= Times.FIRST_EPOCH
            ? Map.of("plain", plain.value())
            : reading.time();
    Object values = isWide(names) ? reading.values() : byName(names, reading.values());
    return Json.write(
        new OfReading(
            stream,
            time,
            values,
            reading.trajectory(),
            reading.plan().isEmpty() ? null : new TreeMap<>(reading.plan())));
  }

  static boolean isWide(List<String> channels) {
    return Snapshot.isNumbered(channels) && channels.size() >= WIDE;
  }

  private static Map<String, Double> byName(List<String> channels, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int c = 0; c < values.length; c++) {
      named.put(channels.get(c), values[c]);
    }
    return named;
  }
}
