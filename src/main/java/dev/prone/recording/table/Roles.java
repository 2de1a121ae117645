package dev.prone.recording.table;

import dev.prone.recording.Lists;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part that each column of a table plays. */
final class Roles {
  private final Survey survey;
  private final ReadOptions options;
  private final Remarks remarks;

  /** One column or none. */
  final List<Column> trajectory;

  final Timing timing;
  final Keys.Found keys;
  final List<Column> streams;

  /** In long form, the column that names the channel of each row. */
  final @Nullable Column sensor;

  /** The channels, or in long form the one column of values. */
  final List<Column> values;

  Roles(Table table, Survey survey, ReadOptions options, Remarks remarks) throws IOException {
    this.survey = survey;
    this.options = options;
    this.remarks = remarks;
    List<Column> named = namedStreams();
    List<Column> sensors = survey.chosen("--channel-column", options.channelColumn());
    if (sensors != null && sensors.size() > 1) {
      throw new Refusal("--channel-column names %s. Name just one.", Column.quote(sensors));
    }
    List<Column> given =
        Stream.of(named, sensors).filter(Objects::nonNull).flatMap(List::stream).toList();
    survey.claim(given);
    trajectory = calledSo("trajectory").limit(1).toList();
    survey.claim(trajectory);

    Timing tried;
    Keys.Found found;
    List<Column> channels = new ArrayList<>();
    boolean search = named == null || sensors == null;
    do {
      tried = TimeColumns.find(survey, options, remarks);
      found = new Keys(table, survey, tried).find(trajectory, given, search, named == null);
    } while (isTimeGuessed() && costsMostRows(tried.columns(), found, channels));
    survey.release(channels);
    timing = tried;
    keys = found;
    leaveOutSparseTimes();

    List<Column> others = new ArrayList<>(keys.columns());
    sensor = sensors == null ? sensor(others) : sensors.stream().findFirst().orElse(null);
    others.remove(sensor);
    streams = named != null ? named : asStreams(others);
    survey.claim(series());
    for (Column key : series()) {
      Set<String> strays = key.labels().unify();
      if (!strays.isEmpty()) {
        remarks.say("Took %s for the like name that recurs.", Remarks.quote(strays));
      }
    }
    values = values();
  }

  /** What tells the rows of one sensor from all others. */
  List<Column> series() {
    return Lists.with(Lists.join(trajectory, streams), sensor);
  }

  /** Null if neither a flag nor a column called stream settles them. */
  private @Nullable List<Column> namedStreams() {
    List<Column> named = survey.chosen("--stream-column", options.streamColumn());
    List<Column> called =
        calledSo("stream")
            .filter(c -> !c.holdsNumbers() && c.covers(survey.rows()))
            .limit(1)
            .toList();
    return named == null && options.stream() == null && !called.isEmpty() ? called : named;
  }

  private Stream<Column> calledSo(String name) {
    return survey.free().filter(c -> c.name().equalsIgnoreCase(name) && c.filled() > 0);
  }

  /** With no streams or channels by the user's wish, times repeat by that wish too. */
  private boolean isTimeGuessed() {
    return options.timeColumn() == null
        && options.timeFormat() == null
        && !ReadOptions.NONE.equals(options.streamColumn())
        && !ReadOptions.NONE.equals(options.channelColumn());
  }

  /** Whether to take back this guess at the time. If it is a channel after all, it joins those. */
  private boolean costsMostRows(List<Column> time, Keys.Found found, List<Column> channels) {
    if (time.size() == 1 && NumericTime.isPlain(time.get(0)) && found.order().wanders()) {
      channels.addAll(time);
      remarks.say(
          "Kept %s as a channel, since it rises and falls. If it is the time, sort the rows by it.",
          Column.quote(time));
      return true;
    }
    // Without a time, the rows of a long table's sensors could not be brought together.
    boolean onlyStreams = found.columns().stream().allMatch(c -> c.is(Vocabulary.STREAM));
    if (options.channelColumn() != null || !onlyStreams || !found.order().mostlyRepeats()) {
      return false;
    }
    remarks.say(
        "Did not take %s as the time: its values come more than once, so most rows would be"
            + " rejected. If a column tells streams apart, name it with --stream-column. To use"
            + " it anyway, give --time-column %s",
        Column.quote(time), Column.argument(time));
    return true;
  }

  /** Such a column holds a setting, as Ts does a sampling period, or the time of a few rows. */
  private void leaveOutSparseTimes() {
    Stream<Column> times = survey.free().filter(c -> c.is(Vocabulary.TIME));
    List<Column> sparse = times.filter(c -> c.filled() > 0 && !c.covers(survey.rows())).toList();
    if (isTimeGuessed() && !timing.isTimed() && !sparse.isEmpty()) {
      survey.claim(sparse);
      remarks.say(
          "Left out %s, which gives most rows no time. To read only the rows that have one, give --time-column %s",
          Column.quote(sparse), Column.argument(sparse));
    }
  }

  /** The column of sensors' names, if the table is in long form. */
  private @Nullable Column sensor(List<Column> keys) {
    List<Column> numbers =
        survey.free().filter(c -> !keys.contains(c) && isValue(c) && !isCounter(c)).toList();
    boolean saysValue = numbers.stream().anyMatch(column -> column.is(Vocabulary.VALUE));
    if (!timing.isTimed() || !(saysValue || numbers.size() == 1)) {
      return null;
    }
    Predicate<Column> namesOne =
        c -> saysValue && !c.holdsNumbers() && c.labels().size() == 1 && c.covers(survey.rows());
    boolean anonymous = numbers.size() == 1 && (saysValue || !numbers.get(0).isNamed());
    Stream<Column> unknown =
        keys.stream().filter(c -> anonymous && !c.is(Vocabulary.STREAM) && !c.holdsNumbers());
    return Stream.concat(keys.stream(), survey.free().filter(namesOne))
        .filter(c -> c.is(Vocabulary.CHANNEL))
        .findFirst()
        .or(() -> unknown.reduce((first, last) -> last))
        .orElse(null);
  }

  private static boolean isValue(Column column) {
    return column.holdsNumbers() || (column.is(Vocabulary.VALUE) && column.numberCount() > 0);
  }

  private List<Column> asStreams(List<Column> found) {
    if (!found.isEmpty() && options.stream() != null) {
      throw new Refusal(
          "It holds several streams, told apart by %s, so one id cannot do. Leave out --stream, or give --stream-column none.",
          Column.quote(found));
    } else if (!found.isEmpty()) {
      remarks.say(
          "Took each value of %s as a stream of its own. If it is not, give --stream-column none.",
          Column.quote(found));
    }
    if (keys.order().repeats().areMany()) {
      remarks.say(
          "Many of its times come more than once. If a column tells streams apart, name it with"
              + " --stream-column. If the times have lost their seconds, export them whole, or give --time-column none.");
    }
    return found;
  }

  private List<Column> values() {
    Map<String, List<Column>> leftOut = new LinkedHashMap<>();
    List<Column> kept = new ArrayList<>();
    for (Column column : survey.free().toList()) {
      String reason = whyNot(column);
      if (reason == null) {
        kept.add(column);
      } else if (column.isNamed() || column.filled() > 0) {
        leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(column);
      }
    }
    if (sensor != null && !kept.isEmpty()) {
      Column value = Collections.max(kept, Comparator.comparing(c -> c.is(Vocabulary.VALUE)));
      kept.remove(value);
      if (!kept.isEmpty()) {
        leftOut.put("numbers beside the value", kept);
      }
      kept = List.of(value);
      remarks.say(
          "Read it in long form: %s names the channel and %s holds its value. If not, give --channel-column none.",
          Remarks.quote(sensor.name()), Column.quote(kept));
    }
    leftOut.forEach((why, some) -> remarks.say("Left out as %s: %s.", why, Column.quote(some)));
    if (kept.isEmpty()) {
      throw new Refusal(
          "It has no column of readings. Check --ignore, --time-column and --separator.");
    } else if (kept.size() > 1 && kept.get(0).index() == 0 && survey.rows() >= 10) {
      remarkOnRamp(kept.get(0));
    }
    return kept;
  }

  private @Nullable String whyNot(Column column) {
    if (column.filled() == 0) {
      return "empty";
    } else if (!(sensor != null ? isValue(column) : column.holdsNumbers())) {
      return column.holdsDays() || column.holdsClocks() ? "other times" : "text";
    } else if (column.holdsOnlyMissing()) {
      return "missing throughout";
    } else if (isCounter(column)) {
      return "a counter";
    }
    return column.is(Vocabulary.ID) && column.numbers().isWrittenWhole() ? "an id" : null;
  }

  /** Its name must say so too, for a sensor may well rise by one each time. */
  private boolean isCounter(Column column) {
    NumberTrend numbers = column.numbers();
    boolean rowLabels = !column.isNamed() && survey.hasHeader() && column.index() == 0;
    return numbers.isWrittenWhole()
        && (rowLabels
            || (numbers.isOneWay() && column.is(Vocabulary.ROW_NUMBER))
            || (numbers.counts() && column.is(Vocabulary.COUNTER)));
  }

  private void remarkOnRamp(Column first) {
    String name = Remarks.quote(first.name());
    String flag = Column.argument(List.of(first));
    if (first.numbers().counts()) {
      remarks.say("Kept %s as a channel. If it only counts rows, give --ignore %s", name, flag);
    } else if (!timing.isTimed() && first.numbers().isSteady()) {
      remarks.say("Kept %s as a channel. If it is the time, give --time-column %s", name, flag);
    }
  }
}
