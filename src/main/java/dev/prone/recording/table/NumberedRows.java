package dev.prone.recording.table;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.format.input.Input;
import dev.prone.recording.Remarks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Gives the rows of a table with no time their numbers for one. A learner takes no reading that
 * lacks all its values, so only a time can tell it that a step has passed.
 */
final class NumberedRows implements Assembler {
  private static final class Count {
    private double next;
    private long emptyRows;
    private long firstEmptyLine;
  }

  private final Assembler readings;
  private final Remarks remarks;
  private final Consumer<Input> sink;
  private final Map<Place, Count> counts = new HashMap<>();
  private boolean hasHoles;

  NumberedRows(List<CellReader> cells, Screens screens, Remarks remarks, Consumer<Input> sink) {
    this.remarks = remarks;
    this.sink = sink;
    readings = new WideForm(cells, screens, this::number);
  }

  /** Whether a row with no value has come between two readings. */
  boolean hasHoles() {
    return hasHoles;
  }

  @Override
  public boolean add(Row row, Place place) {
    if (readings.add(row, place)) {
      return true;
    }
    Count count = counts.get(place);
    if (count != null && count.emptyRows++ == 0) {
      count.firstEmptyLine = row.line();
    }
    return count != null;
  }

  private void number(Input input) {
    Reading reading = (Reading) input.snapshot();
    Place place = new Place(input.stream(), reading.trajectory(), null);
    Count count = counts.computeIfAbsent(place, key -> new Count());
    for (; count.emptyRows > 0; count.emptyRows--) {
      hasHoles = true;
      remarks.tally("Kept # row(s) with no value as missing", "line " + count.firstEmptyLine, "");
      double[] missing = PathArrays.missing(reading.values().length);
      sink.accept(place.input(new Time.Plain(count.next++), reading.channels(), missing));
    }
    sink.accept(place.input(new Time.Plain(count.next++), reading.channels(), reading.values()));
  }

  @Override
  public void finish() {
    for (Count count : counts.values()) {
      for (; count.emptyRows > 0; count.emptyRows--) {
        remarks.tally(Rows.NO_READING, "line " + count.firstEmptyLine, "");
      }
    }
  }
}
