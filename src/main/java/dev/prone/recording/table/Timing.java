package dev.prone.recording.table;

import dev.prone.forecast.Time;
import dev.prone.recording.Remarks;
import java.io.IOException;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The columns that hold a table's time, if any do, and a new reader of them for each pass. */
record Timing(List<Column> columns, Supplier<Reader> readers) {
  static final Timing NONE = new Timing(List.of(), () -> (row, series) -> null);

  interface Reader {
    /** Null if the row's time cannot be read. The series tells one sensor's rows from others. */
    @Nullable Time read(Row row, List<String> series);
  }

  boolean isTimed() {
    return !columns.isEmpty();
  }

  /** Hands over those of the first rows that have a time, with that time. */
  void scan(Table table, List<Column> series, long most, ObjDoubleConsumer<Row> sink)
      throws IOException {
    Reader times = readers.get();
    Rows.Sink timed =
        row -> {
          Time time = times.read(row, row.key(series));
          if (time != null) {
            sink.accept(row, time.value());
          }
        };
    new Rows(table, Remarks.unheard()).scan("Ordering", most, timed);
  }
}
