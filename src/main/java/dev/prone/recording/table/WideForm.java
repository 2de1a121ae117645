package dev.prone.recording.table;

import dev.prone.forecast.Snapshot;
import dev.prone.format.input.Input;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;

/** A row is a reading, and a column is a channel. */
final class WideForm implements Assembler {
  private final List<String> channels;
  private final List<CellReader> cells;
  private final List<DoubleUnaryOperator> screens;
  private final Consumer<Input> sink;

  WideForm(List<CellReader> cells, Screens all, Consumer<Input> sink) {
    List<String> names = cells.stream().map(CellReader::name).toList();
    List<String> numbered = Snapshot.numbered(names.size());
    this.channels = numbered.equals(names) ? numbered : names;
    this.cells = cells;
    this.sink = sink;
    screens = cells.stream().map(cell -> all.of(cell.name(), cell.missing())).toList();
  }

  @Override
  public boolean add(Row row, Place place) {
    double[] values = new double[cells.size()];
    boolean any = false;
    for (int i = 0; i < values.length; i++) {
      values[i] = screens.get(i).applyAsDouble(cells.get(i).read(row, null));
      any |= !Double.isNaN(values[i]);
    }
    if (any) {
      sink.accept(place.input(place.time(), channels, values));
    }
    return any;
  }
}
