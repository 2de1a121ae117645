package dev.prone.recording.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An input from a file of records, and the line on which its record starts. */
public record Entry(Input input, long line) {
  /** The most {@link #bytes} that one step of reading may hold back in memory. */
  static final long MAX_HELD = 8 << 20;

  /** Null for a pair, and for a reading that has none. */
  @Nullable Time time() {
    return input.snapshot() instanceof Reading reading ? reading.time() : null;
  }

  /** Its stream and trajectory. */
  List<String> series() {
    String trajectory = input.snapshot() instanceof Reading reading ? reading.trajectory() : null;
    return List.of(Objects.toString(input.stream(), ""), Objects.toString(trajectory, ""));
  }

  /** About the memory that it takes. */
  long bytes() {
    return 300 + 16L * input.snapshot().channels().size();
  }

  /** On one line, for a temporary file. */
  String text() {
    String stream = URLEncoder.encode(Objects.toString(input.stream(), ""), UTF_8);
    Snapshot snapshot = input.snapshot();
    // A record must have a value, so an empty row goes as zeros, with a mark.
    boolean empty =
        snapshot instanceof Reading row && Arrays.stream(row.values()).noneMatch(Double::isFinite);
    // The record of a wide array is binary.
    byte[] record = SnapshotFormat.record(empty ? filled(snapshot, 0) : snapshot);
    return line + " " + stream + " " + empty + " " + Base64.getEncoder().encodeToString(record);
  }

  private static Reading filled(Snapshot snapshot, double value) {
    Reading row = (Reading) snapshot;
    double[] values = Arrays.stream(row.values()).map(each -> value).toArray();
    return new Reading(row.time(), row.channels(), values, row.trajectory(), row.plan());
  }

  static Entry parse(String text, SnapshotFormat format) {
    String[] parts = text.split(" ", 4);
    String stream = parts[1].isEmpty() ? null : URLDecoder.decode(parts[1], UTF_8);
    Snapshot snapshot = format.read(Base64.getDecoder().decode(parts[3])).get(0).snapshot();
    snapshot = Boolean.parseBoolean(parts[2]) ? filled(snapshot, Double.NaN) : snapshot;
    return new Entry(new Input(stream, snapshot), Long.parseLong(parts[0]));
  }
}
