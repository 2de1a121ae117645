package dev.prone.recording.table;

import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.recording.Lists;
import dev.prone.recording.Names;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.support.Digits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A row is one sensor's value. Those of a stream that share a sampling step make a reading, also
 * where a logger polls its sensors in turn and stamps each with a time of its own.
 */
final class LongForm implements Assembler {
  /** With more sensors than this, a reading names only those that it has. */
  private static final int MAX_SHARED = 256;

  private static final int MAX_PACED = 200_000;

  /** How far apart the rows of one reading may be, as a share of the step. */
  private static final double REGULAR_GAP = 0.45;

  /** Less where there is no steady step, as sensors that report on change are not polled. */
  private static final double IRREGULAR_GAP = 0.05;

  /** A reading that more rows may join. It keeps the time of its first. */
  private static final class Open {
    private final Place place;
    private final Map<Integer, Double> values = new TreeMap<>();
    private double latest;

    Open(Place place) {
      this.place = place;
    }
  }

  /** How often one sensor reports. */
  private static final class Pace {
    private final Intervals intervals = new Intervals(15);
    private double latest = Double.NaN;
    private long rows;

    void see(double time) {
      intervals.add(latest, time);
      latest = time;
      rows++;
    }

    boolean joins(double time, Open reading) {
      double step = intervals.quantile(0.5);
      double gap = step * (intervals.areRegular() ? REGULAR_GAP : IRREGULAR_GAP);
      return Math.abs(time - seconds(reading.place)) < step
          && Math.abs(time - reading.latest) < gap;
    }
  }

  private final Column sensor;
  private final List<Column> streams;
  private final CellReader cells;
  private final Remarks remarks;
  private final Consumer<Input> sink;
  private final List<String> channels;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final List<DoubleUnaryOperator> screens = new ArrayList<>();
  private final Map<@Nullable String, Open> open = new LinkedHashMap<>();

  /** That of each stream's busiest sensor. */
  private final Map<List<String>, Pace> paces = new HashMap<>();

  private List<String> lastSubset = List.of();
  private double widestStagger;

  /** Here it is sensors, not columns, that {@code --ignore} and {@code --missing} name. */
  LongForm(
      Roles roles,
      CellReader cells,
      Screens all,
      ReadOptions options,
      Remarks remarks,
      Consumer<Input> sink) {
    this.sensor = Objects.requireNonNull(roles.sensor);
    this.streams = Lists.join(roles.trajectory, roles.streams);
    this.cells = cells;
    this.remarks = remarks;
    this.sink = sink;
    if (sensor.labels().size() == Integer.MAX_VALUE) {
      throw new Refusal(
          "%s names too many sensors for one stream. Make each a stream with --stream-column.",
          Remarks.quote(sensor.name()));
    }
    List<String> names = sensor.labels().list();
    List<Integer> ignored = new Names(names).findAll(options.ignore());
    List<MissingValues.Rule> rules = new MissingValues(options.missing()).rules(new Names(names));
    for (int i = 0; i < names.size(); i++) {
      indexes.put(names.get(i), ignored.contains(i) ? -1 : screens.size());
      if (!ignored.contains(i)) {
        screens.add(all.of(names.get(i), rules.get(i).and(cells.missing())));
      }
    }
    channels = List.copyOf(all.channels());
  }

  /** Goes through the table to measure the steps. */
  LongForm paced(Table table, Timing timing) throws IOException {
    List<Column> series = Lists.with(streams, sensor);
    Map<List<String>, Pace> bySensor = new HashMap<>();
    ObjDoubleConsumer<Row> see =
        (row, time) -> {
          if (bySensor.size() < MAX_PACED || bySensor.containsKey(row.key(series))) {
            bySensor.computeIfAbsent(row.key(series), any -> new Pace()).see(time);
          }
        };
    timing.scan(table, series, Long.MAX_VALUE, see);
    BinaryOperator<Pace> busier = (one, other) -> other.rows > one.rows ? other : one;
    bySensor.forEach((key, pace) -> paces.merge(key.subList(0, streams.size()), pace, busier));
    return this;
  }

  @Override
  public boolean add(Row row, Place place) {
    String name = sensor.labels().usual(row.cell(sensor));
    Integer index = indexes.get(name);
    if (index == null || index < 0) {
      return index != null;
    }
    double value = screens.get(index).applyAsDouble(cells.read(row, name));
    if (Double.isNaN(value)) {
      return false;
    }
    Open reading = open.get(place.stream());
    if (reading == null || reading.values.containsKey(index) || !belongs(row, place, reading)) {
      if (reading != null) {
        emit(reading);
      }
      reading = new Open(place);
      open.put(place.stream(), reading);
    }
    reading.values.put(index, value);
    reading.latest = seconds(place);
    widestStagger = Math.max(widestStagger, Math.abs(reading.latest - seconds(reading.place)));
    return true;
  }

  private boolean belongs(Row row, Place place, Open reading) {
    Pace pace = paces.get(row.key(streams));
    boolean sameRun = Objects.equals(place.trajectory(), reading.place.trajectory());
    return place.equals(reading.place)
        || (pace != null && sameRun && pace.joins(seconds(place), reading));
  }

  private static double seconds(Place place) {
    return place.time() == null ? 0 : place.time().value();
  }

  private void emit(Open reading) {
    List<String> names = channels;
    double[] values;
    if (channels.size() <= MAX_SHARED) {
      values = new double[channels.size()];
      Arrays.setAll(values, i -> reading.values.getOrDefault(i, Double.NaN));
    } else {
      List<String> subset = reading.values.keySet().stream().map(channels::get).toList();
      lastSubset = subset.equals(lastSubset) ? lastSubset : subset;
      names = lastSubset;
      values = reading.values.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
    sink.accept(reading.place.input(reading.place.time(), names, values));
  }

  @Override
  public void finish() {
    open.values().forEach(this::emit);
    boolean dated = open.values().stream().anyMatch(o -> o.place.time() instanceof Time.Dated);
    if (widestStagger > 0) {
      remarks.say(
          "Its sensors' times are staggered by up to %s, so they were merged into one reading for"
              + " each sampling step, at the earliest. To keep them apart, give --stream-column %s"
              + " --channel-column none.",
          Digits.text(widestStagger, 2) + (dated ? " s" : ""), Column.argument(List.of(sensor)));
    }
  }
}
