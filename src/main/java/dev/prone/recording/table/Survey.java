package dev.prone.recording.table;

import dev.prone.recording.Lists;
import dev.prone.recording.Names;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.table.Cells.Kind;
import dev.prone.support.Limits;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table, as a pass over all of it found them: a sensor may wake, or a date give
 * away its order, on the last line. Each column is then claimed for one part.
 */
final class Survey {
  private static final Pattern EPOCH = Pattern.compile("[1-3](\\d{3}){3,6}(\\.\\d*)?");

  private final List<Column> columns = new ArrayList<>();
  private final Set<Column> claimed = new HashSet<>();
  private final List<String> mentioned = new ArrayList<>();
  private final Names names;
  private final boolean headed;
  private final List<Row> firstRows;
  private long rows;

  Survey(Table table, ReadOptions options) throws IOException {
    List<String> given = table.heading().names();
    List<Row> sampled = table.sample().rows();
    firstRows = sampled.subList(table.heading().above().size(), sampled.size());
    headed = table.heading().header() != null;
    names = new Names(uniqueNames(table, given));
    MissingValues missing = new MissingValues(options.missing());
    List<MissingValues.Rule> rules = missing.rules(names);
    List<Integer> sensors = names.findAll(Stream.ofNullable(options.channelColumn()).toList());
    Labels.Budget budget = new Labels.Budget();
    for (int i = 0; i < given.size(); i++) {
      boolean named = !given.get(i).isEmpty();
      boolean namesSensors = sensors.contains(i);
      columns.add(
          new Column(
              i, names.names().get(i), named, namesSensors, rules.get(i), new Labels(budget)));
    }
    claim(names.findAll(options.ignore()).stream().map(columns::get).toList());
    options.ignore().forEach(option -> mentioned.addAll(names.items(option)));
    mentioned.addAll(missing.columns());
    new Rows(table, Remarks.unheard()).scan("Scanning", Long.MAX_VALUE, this::see);
  }

  private void see(Row row) {
    rows++;
    columns.forEach(column -> column.see(row.cell(column)));
  }

  private List<String> uniqueNames(Table table, List<String> given) {
    List<String> unique = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    int numbered = 0;
    for (int i = 0; i < given.size(); i++) {
      String name = Normalizer.normalize(given.get(i), Normalizer.Form.NFC).replaceAll("\\s+", " ");
      if (name.length() > Limits.NAME_LENGTH - 10) {
        throw new Refusal(
            "The name of column %s, %s, is too long. Shorten it.", i + 1, Remarks.quote(name));
      }
      if (name.isEmpty()) {
        boolean epoch =
            i == 0 && given.size() > 1 && EPOCH.matcher(table.sample().model().cell(0)).matches();
        boolean values =
            !headed && !epoch && table.kind(i) != Kind.TIME && table.kind(i) != Kind.TEXT;
        name = values ? "x" + numbered++ : "column " + (i + 1);
      }
      while (!taken.add(name)) {
        name += " #" + (i + 1);
      }
      unique.add(name);
    }
    return unique;
  }

  /** A column that is not there is no error, as one command may be given files that differ. */
  void remarkOnUnknownNames(@Nullable Column sensor, Remarks remarks) {
    Names known =
        sensor == null ? names : new Names(Lists.join(names.names(), sensor.labels().list()));
    List<String> unknown = mentioned.stream().filter(item -> known.find(item).isEmpty()).toList();
    if (!unknown.isEmpty()) {
      remarks.say(
          "It has no column %s, only %s.", Remarks.quote(unknown), Remarks.quote(known.names()));
    }
  }

  long rows() {
    return rows;
  }

  /** The start of the data. */
  List<Row> firstRows() {
    return firstRows;
  }

  boolean hasHeader() {
    return headed;
  }

  /** The columns that have no part yet. */
  Stream<Column> free() {
    return columns.stream().filter(column -> !claimed.contains(column));
  }

  void claim(List<Column> chosen) {
    claimed.addAll(chosen);
  }

  void release(List<Column> unused) {
    unused.forEach(claimed::remove);
  }

  /** The columns that a flag names: none for {@code none}, and null if it is not given. */
  @Nullable List<Column> chosen(String flag, @Nullable String option) {
    if (option == null) {
      return null;
    }
    if (option.equals(ReadOptions.NONE) && !names.names().contains(option)) {
      return List.of();
    }
    return names.require(flag, option).stream().map(columns::get).toList();
  }
}
