package dev.prone.recording.table;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.format.input.Input;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.file.Text;
import dev.prone.recording.table.Assembler.Place;
import dev.prone.recording.time.Stamp;
import dev.prone.support.Limits;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of text: finds its shape, surveys its columns, gives them parts, and goes through
 * it.
 */
public final class TableFile {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)((grand |sub)?totals?|sum|summe|gesamt|average|avg|mean|median|std(ev)?|min(imum)?|max(imum)?|count):?");

  private final ReadOptions options;
  private final Remarks remarks;
  private final Table table;
  private final Roles roles;
  private final List<Column> series;
  private final long rowCount;
  private final Screens screens = new Screens(Integer.MAX_VALUE);

  public TableFile(Text text, @Nullable Character separator, ReadOptions options, Remarks remarks)
      throws IOException {
    this.options = options;
    this.remarks = remarks;
    table = Table.find(text, separator).withSurplusExplained(options.decimal(), remarks);
    table.remark(remarks);
    Survey survey = new Survey(table, options);
    roles = new Roles(table, survey, options, remarks);
    survey.remarkOnUnknownNames(roles.sensor, remarks);
    series = roles.series();
    rowCount = survey.rows();
  }

  public void read(Consumer<Input> sink) throws IOException {
    Assembler assembler = assembler(sink);
    if (roles.sensor != null && roles.keys.interrupted()) {
      byTime().drain(assembling(assembler, remarks));
    } else {
      oldestFirst("Reading", assembling(assembler, remarks));
    }
    assembler.finish();
    screens.report(remarks);
  }

  private Rows.Sink assembling(Assembler assembler, Remarks remarks) {
    Timing.Reader times = roles.timing.readers().get();
    return row -> {
      Place place = place(row, times, remarks);
      if (place != null && !assembler.add(row, place)) {
        remarks.tally(Rows.NO_READING, "line " + row.line(), "");
      }
    };
  }

  private Assembler assembler(Consumer<Input> sink) throws IOException {
    List<CellReader> cells = CellReader.of(table, roles, options.decimal(), remarks);
    if (roles.sensor != null) {
      return new LongForm(roles, cells.get(0), screens, options, remarks, sink)
          .paced(table, roles.timing);
    }
    boolean guessed = options.channelColumn() == null;
    if (guessed && cells.size() > 1 && roles.values.stream().allMatch(TableFile::isNamedByADay)) {
      throw new Refusal(
          "Its columns are named by days, such as %s. Transpose it, so that a row is a day. If they are channels, give --channel-column none.",
          Remarks.quote(cells.get(0).name()));
    }
    ZoneId zone = Objects.requireNonNullElse(options.zone(), ZoneOffset.UTC);
    List<DayRows.Slot> slots = guessed && rowsAreDays(zone) ? DayRows.find(cells) : List.of();
    if (!slots.isEmpty()) {
      remarkOnDays(slots.stream().map(slot -> slot.cells().name()).toList());
      return new DayRows(slots, zone, screens, sink);
    } else if (roles.timing.isTimed() || !hasHoles()) {
      return new WideForm(cells, screens, sink);
    }
    remarks.say(
        "It has no time and some rows have no value, so the rows' numbers serve as the time.");
    return new NumberedRows(cells, screens, remarks, sink);
  }

  /** Whether a row with no value lies between readings. It takes a pass unless a column is full. */
  private boolean hasHoles() throws IOException {
    if (roles.values.stream().anyMatch(column -> column.usableCount() == rowCount)) {
      return false;
    }
    Remarks unheard = Remarks.unheard();
    List<CellReader> cells = CellReader.of(table, roles, options.decimal(), unheard);
    NumberedRows trial = new NumberedRows(cells, new Screens(0), unheard, input -> {});
    new Rows(table, unheard).scan("Scanning", Long.MAX_VALUE, assembling(trial, unheard));
    return trial.hasHoles();
  }

  private static boolean isNamedByADay(Column column) {
    Stamp stamp = Stamp.parse(column.name());
    return stamp != null && stamp.day() != null;
  }

  private boolean rowsAreDays(ZoneId zone) {
    Timing.Reader times = roles.timing.readers().get();
    Set<LocalTime> clocks = new HashSet<>();
    for (Row row : table.sample().typical()) {
      if (times.read(row, List.of()) instanceof Time.Dated time) {
        clocks.add(LocalTime.ofInstant(time.instant(), zone));
      }
    }
    return clocks.equals(Set.of(LocalTime.MIDNIGHT));
  }

  private void remarkOnDays(List<String> timed) {
    remarks.say(
        "Took each row as a day, and its columns from %s on as the times of one channel. If they are channels, give --channel-column none.",
        Remarks.quote(timed.get(0)));
    List<Column> others = roles.values.stream().filter(c -> !timed.contains(c.name())).toList();
    if (!others.isEmpty()) {
      remarks.say("Left out as no time of day: %s.", Column.quote(others));
    }
  }

  private void oldestFirst(String task, Rows.Sink sink) throws IOException {
    Rows rows = new Rows(table, remarks);
    if (roles.keys.order().isNewestFirst()) {
      remarks.say("Its newest row comes first, so it was read from the end.");
      SortedRows reversed = new SortedRows(table.text().source());
      rows.scan("Sorting", Long.MAX_VALUE, row -> reversed.add(0, (double) -row.line(), row));
      reversed.drain(sink);
    } else {
      rows.scan(task, Long.MAX_VALUE, sink);
    }
  }

  /** Brings together the sensors of a long table that lists them one after another. */
  private SortedRows byTime() throws IOException {
    SortedRows sorted = new SortedRows(table.text().source());
    Timing.Reader times = roles.timing.readers().get();
    Map<List<String>, Integer> runs = new HashMap<>();
    oldestFirst(
        "Sorting",
        row -> {
          int run = runs.computeIfAbsent(row.key(roles.trajectory), first -> runs.size());
          Time time = times.read(row, row.key(series));
          sorted.add(run, time == null ? 0 : time.value(), row);
        });
    return sorted;
  }

  /** Null, and counted, if the row belongs nowhere. */
  private @Nullable Place place(Row row, Timing.Reader times, Remarks remarks) {
    Time time = times.read(row, row.key(series));
    String stream = name(row, roles.streams);
    String trajectory = name(row, roles.trajectory);
    if (time == null && isSummary(row)) {
      remarks.tally("Left out # row(s) of totals", row);
    } else if (time == null && roles.timing.isTimed()) {
      remarks.reject(Reason.BAD_TIME, "Left out # row(s) whose time cannot be read", row);
    } else if (stream == null && !roles.streams.isEmpty()) {
      remarks.reject(Reason.NO_STREAM, "Left out # row(s) with no stream's name", row);
    } else if (isTooLong(stream) || isTooLong(trajectory)) {
      remarks.reject(Reason.TOO_LARGE, "Left out # row(s) with too long a name", row);
    } else {
      return new Place(stream, trajectory, time);
    }
    return null;
  }

  private boolean isSummary(Row row) {
    boolean isKey = series.stream().anyMatch(column -> column.index() == 0);
    return !isKey && SUMMARY.matcher(row.cell(0)).matches();
  }

  private static @Nullable String name(Row row, List<Column> columns) {
    List<String> parts = row.key(columns);
    parts.removeIf(String::isEmpty);
    return parts.isEmpty() ? null : String.join(",", parts);
  }

  private static boolean isTooLong(@Nullable String name) {
    return name != null && name.length() > Limits.NAME_LENGTH;
  }
}
