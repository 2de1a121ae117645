package dev.prone.recording;

import java.util.List;
import java.util.function.Supplier;

/** The columns that hold a table's time, if any do, and how they are read. */
record Timing(List<Column> columns, Supplier<TimeReader> readers) {
  static final Timing NONE = new Timing(List.of(), () -> (row, series) -> null);

  boolean isTimed() {
    return !columns.isEmpty();
  }
}
