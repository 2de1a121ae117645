package dev.prone.recording.records;

import dev.prone.forecast.Reading;
import dev.prone.format.input.Input;
import java.util.List;
import java.util.Objects;

/** An input from a file of records, and the line on which its record starts. */
public record Entry(Input input, long line) {
  /** The most {@link #bytes} that one step of reading may hold back in memory. */
  static final long MAX_HELD = 8 << 20;

  /** Its stream and trajectory. */
  List<String> series() {
    String trajectory = input.snapshot() instanceof Reading reading ? reading.trajectory() : null;
    return List.of(Objects.toString(input.stream(), ""), Objects.toString(trajectory, ""));
  }

  /** About the memory that it takes. */
  long bytes() {
    return 300 + 16L * input.snapshot().channels().size();
  }
}
