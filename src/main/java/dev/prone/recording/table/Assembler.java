package dev.prone.recording.table;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes readings of a table's rows. */
interface Assembler {
  /** Where a row belongs. */
  record Place(@Nullable String stream, @Nullable String trajectory, @Nullable Time time) {
    Input input(@Nullable Time at, List<String> channels, double... values) {
      return new Input(stream, new Reading(at, channels, values, trajectory, Map.of()));
    }
  }

  /** Whether the row held any value. */
  boolean add(Row row, Place place);

  /** Hands over what it still holds. */
  default void finish() {}
}
