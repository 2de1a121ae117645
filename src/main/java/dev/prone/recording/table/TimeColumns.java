package dev.prone.recording.table;

import dev.prone.recording.DateOrder;
import dev.prone.recording.Lists;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.recording.table.TimeParts.Stamps;
import dev.prone.recording.time.Day;
import dev.prone.recording.time.Stamp;
import dev.prone.recording.time.TimePattern;
import dev.prone.recording.time.WallClock;
import dev.prone.recording.time.Zones;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a table's time: one column, a date beside a clock, or a column for each part. */
final class TimeColumns {
  private final Survey survey;
  private final ReadOptions options;
  private final Remarks remarks;
  private final List<Column> candidates;
  private final boolean chosen;
  private final List<Column> used = new ArrayList<>();

  /** With the columns that are known to hold the time, or null to look among all. */
  private TimeColumns(
      Survey survey, @Nullable List<Column> known, ReadOptions options, Remarks remarks) {
    this.survey = survey;
    this.options = options;
    this.remarks = remarks;
    chosen = known != null;
    candidates =
        known != null ? known : survey.free().filter(c -> c.covers(survey.rows())).toList();
  }

  /** Claims the columns that it finds. */
  static Timing find(Survey survey, ReadOptions options, Remarks remarks) {
    List<Column> named = survey.chosen("--time-column", options.timeColumn());
    Timing timing = new TimeColumns(survey, named, options, remarks).find();
    survey.claim(timing.columns());
    return timing;
  }

  private Timing find() {
    if (candidates.isEmpty()) {
      return Timing.NONE;
    }
    String format = options.timeFormat();
    if (format != null && !NumericTime.isKind(format)) {
      return patterned(format);
    }
    return dated()
        .or(() -> first(TimeColumns::isNamedEpoch).isPresent() ? numeric() : inParts())
        .or(this::numeric)
        .or(this::clockAlone)
        .orElseGet(this::untimed);
  }

  private Optional<Column> first(Predicate<Column> test) {
    return candidates.stream().filter(column -> !used.contains(column)).filter(test).findFirst();
  }

  private Timing patterned(String pattern) {
    candidates.stream().filter(c -> chosen || c.is(Vocabulary.TIME)).forEach(used::add);
    if (used.isEmpty()) {
      throw new Refusal("--time-format needs to know its column. Give --time-column too.");
    }
    String example = String.join(" ", used.stream().map(Column::first).toList());
    TimePattern parser = new TimePattern(pattern, example);
    return onTheWall(row -> parser.parse(String.join(" ", row.key(used))), DateOrder.YMD);
  }

  private Optional<Timing> dated() {
    Column date =
        options.timeFormat() == null ? withClock().or(this::withoutClock).orElse(null) : null;
    if (date == null) {
      return Optional.empty();
    }
    used.add(date);
    // A spreadsheet may write a date with 00:00 after it, and the clock in the next column.
    Stamps clock = !date.holdsClocks() || repeats(date) ? clock(date, !date.holdsClocks()) : null;
    if (clock == null && !chosen && !date.holdsClocks() && (isConstant(date) || outdone(date))) {
      used.clear();
      return Optional.empty();
    }
    DateOrder order =
        options.dateOrder() != null ? options.dateOrder() : date.dates().settle(remarks);
    return Optional.of(onTheWall(TimeParts.join(row -> Stamp.parse(row.cell(date)), clock), order));
  }

  /** Of several, the one that changes most: others say when a query began or a row was saved. */
  private Optional<Column> withClock() {
    return candidates.stream()
        .filter(column -> column.holdsDays() && column.holdsClocks())
        .filter(column -> chosen || column.is(Vocabulary.TIME) || !isConstant(column))
        .max(Comparator.comparingDouble(this::merit));
  }

  /** A column called time is the last resort, as its 10.11.12 is more likely a clock. */
  private Optional<Column> withoutClock() {
    Predicate<Column> days = column -> column.holdsDays() && !column.holdsClocks();
    return first(days.and(column -> !column.is(Vocabulary.HOUR)))
        .or(() -> first(days))
        .or(() -> first(c -> (chosen || c.is(Vocabulary.TIME)) && NumericTime.isCompactDay(c)));
  }

  private boolean isConstant(Column column) {
    return column.changes() == 0 && survey.rows() > 1;
  }

  private double merit(Column column) {
    return column.changes() * (column.is(Vocabulary.TIME) ? 2.0 : 1.0);
  }

  /** Whether an epoch count tells the time more finely than this column of dates. */
  private boolean outdone(Column date) {
    return first(c -> isNamedEpoch(c) && c.changes() > date.changes()).isPresent();
  }

  private static boolean isNamedEpoch(Column column) {
    return column.is(Vocabulary.TIME) && NumericTime.isEpoch(column);
  }

  private boolean repeats(Column date) {
    return date.changes() * 2 < survey.rows();
  }

  /** The time of day, from a column of clocks or from columns of hours, minutes and seconds. */
  private @Nullable Stamps clock(Column date, boolean orNumbers) {
    // The time of sunrise, in a table of days, is not the time of the row.
    Predicate<Column> belongs =
        c ->
            chosen
                || !c.isNamed()
                || c.is(Vocabulary.TIME)
                || (orNumbers && repeats(date) && c.index() == date.index() + 1);
    Column clock = first(belongs.and(Column::couldHoldOnlyClocks)).orElse(null);
    if (clock != null) {
      used.add(clock);
      Column half = take(c -> c.labels().size() <= 2 && c.first().matches("(?i)[AP]M"));
      return row -> Stamp.clock(row.cell(clock) + (half == null ? "" : " " + row.cell(half)));
    }
    Column hour =
        orNumbers
            ? take(c -> (chosen || c.is(Vocabulary.HOUR)) && TimeParts.couldBeHours(c))
            : null;
    if (hour == null && date.is(Vocabulary.DAY)) {
      hour = clockPart(Vocabulary.PERHAPS_HOUR, date, 24, n -> n.isWholeWithin(0, 24));
    }
    if (hour == null) {
      return null;
    }
    Column minute = clockPart(Vocabulary.MINUTE, hour, 60, n -> n.isWholeWithin(0, 59));
    Column second =
        minute == null ? null : clockPart(Vocabulary.SECOND, minute, 60, n -> n.isWithin(0, 60));
    return TimeParts.clock(hour, minute, second);
  }

  /** The part below {@code coarser}. Says which way it went where the name could be a channel's. */
  private @Nullable Column clockPart(
      Vocabulary name, Column coarser, int period, Predicate<NumberTrend> range) {
    Predicate<Column> fits = c -> (chosen || c.is(name)) && range.test(c.numbers());
    Column sure = take(fits.and(c -> chosen || c.is(Vocabulary.SURELY_PART)));
    Column column = sure != null ? null : first(fits).orElse(null);
    if (column == null) {
      return sure;
    }
    ClockPart part = new ClockPart(column, coarser, period, survey);
    String quoted = Remarks.quote(column.name());
    if (!part.isTime()) {
      remarks.say(
          "Kept %s as a channel. If it is part of the time, give --time-column %s",
          quoted, Column.argument(Lists.with(used, column)));
      return null;
    }
    if (!part.isCertain()) {
      remarks.say(
          "Took %s as part of the time. If it is a channel, give --time-column %s",
          quoted, Column.argument(used));
    }
    used.add(column);
    return column;
  }

  private Optional<Timing> inParts() {
    if (!chosen && !survey.hasHeader()) {
      return unnamedParts();
    }
    Column year =
        take(c -> (chosen || c.is(Vocabulary.YEAR)) && c.numbers().isWholeWithin(0, 2200));
    Column month = take(this::isMonth);
    if (month == null
        && chosen
        && candidates.stream().noneMatch(c -> c.is(Vocabulary.DAY_OF_YEAR))) {
      month = part(Vocabulary.MONTH, 1, 12);
    }
    Column day = month == null ? part(Vocabulary.DAY_OF_YEAR, 1, 366) : part(Vocabulary.DAY, 1, 31);
    if (year == null || (month == null && day == null)) {
      used.clear();
      return Optional.empty();
    }
    Stamps date = TimeParts.date(year, month, day);
    return Optional.of(
        onTheWall(TimeParts.join(date, day == null ? null : clock(day, true)), DateOrder.YMD));
  }

  /** Away from the year and the day, mm is minutes or millimetres. */
  private boolean isMonth(Column column) {
    Predicate<Column> neighbour =
        c ->
            Math.abs(c.index() - column.index()) == 1
                && (c.is(Vocabulary.YEAR) || c.is(Vocabulary.DAY));
    return column.is(Vocabulary.MONTH)
        && Day.parse("2000-" + column.first() + "-1") != null
        && (!column.is(Vocabulary.MINUTE) || candidates.stream().anyMatch(neighbour));
  }

  /** With no names to go by: 2019 08 01, then hours and minutes for as long as rows repeat. */
  private Optional<Timing> unnamedParts() {
    int[][] ranges = {{1900, 2100}, {1, 12}, {1, 31}, {0, 24}, {0, 59}, {0, 59}};
    for (int i = 0; i < Math.min(ranges.length, candidates.size() - 1); i++) {
      boolean needed = i < 3 || candidates.get(i - 1).changes() * 10 < (survey.rows() - 1) * 9;
      if (!needed || !candidates.get(i).numbers().isWholeWithin(ranges[i][0], ranges[i][1])) {
        break;
      }
      used.add(candidates.get(i));
    }
    if (used.size() < 3 || used.get(0).changes() * 10 > survey.rows()) {
      used.clear();
      return Optional.empty();
    }
    remarks.say(
        "Took %s as the time. If they are not, give --time-column none.", Column.quote(used));
    return new TimeColumns(survey, used, options, remarks).inParts();
  }

  private @Nullable Column part(Vocabulary name, int low, int high) {
    return take(column -> (chosen || column.is(name)) && column.numbers().isWholeWithin(low, high));
  }

  private @Nullable Column take(Predicate<Column> test) {
    Optional<Column> found = first(test);
    found.ifPresent(used::add);
    return found.orElse(null);
  }

  /**
   * By its name. A nameless one only if it holds epoch counts, or is where pandas puts an index.
   */
  private Optional<Timing> numeric() {
    Predicate<Column> isIndex =
        c -> survey.hasHeader() && c.numbers().isFractional() && c.numbers().isSteady();
    Predicate<Column> nameless =
        c ->
            c.index() == 0
                && !c.isNamed()
                && candidates.size() > 1
                && (NumericTime.isEpoch(c) || isIndex.test(c));
    Predicate<Column> moves = c -> c.holdsNumbers() && c.numbers().isOneWay();
    Column column =
        first(TimeColumns::isNamedEpoch)
            .or(() -> first(c -> c.holdsNumbers() && (chosen || c.is(Vocabulary.SURELY_TIME))))
            .or(() -> first(moves.and(c -> c.is(Vocabulary.TIME) || nameless.test(c))))
            .orElse(null);
    if (column == null) {
      return Optional.empty();
    }
    used.add(column);
    if (!chosen && !column.isNamed()) {
      remarks.say("Took its first column as the time. If it is not, give --time-column none.");
    }
    NumericTime numbers = NumericTime.of(column, options.timeFormat(), remarks);
    return Optional.of(
        numbers.isOnTheWall()
            ? onTheWall(row -> numbers.stamp(row.cell(column)), DateOrder.YMD)
            : new Timing(used, () -> (row, series) -> numbers.time(row.cell(column))));
  }

  private Optional<Timing> clockAlone() {
    Column clock =
        take(c -> c.couldHoldOnlyClocks() && (chosen || c.changes() > 0 || c.is(Vocabulary.TIME)));
    if (clock == null) {
      return Optional.empty();
    }
    remarks.say(
        "%s has no dates, so times are seconds from the first midnight.",
        Remarks.quote(clock.name()));
    Stamps clocks =
        row -> {
          Stamp stamp = Stamp.clock(row.cell(clock));
          return stamp == null || stamp.day() != null ? null : stamp;
        };
    return Optional.of(onTheWall(clocks, DateOrder.YMD));
  }

  private Timing untimed() {
    Optional<Column> unread =
        first(c -> chosen || (c.is(Vocabulary.SURELY_TIME) && !c.holdsDays()));
    if (unread.isPresent()) {
      throw new Refusal(
          "The times in %s, such as %s, cannot be read. Give their pattern, such as --time-format"
              + " 'dd.MM.yyyy HH:mm', or --time-column none to do without.",
          Remarks.quote(unread.get().name()), Remarks.quote(unread.get().first()));
    }
    return Timing.NONE;
  }

  private Timing onTheWall(Stamps stamps, DateOrder order) {
    ZoneId named = Zones.inNames(used.stream().map(Column::name)).orElse(null);
    Column zones = take(c -> c.is(Vocabulary.ZONE) && Zones.parse(c.first()) != null);
    return new Timing(
        used,
        () -> {
          WallClock clock = new WallClock(order, options.zone() != null ? options.zone() : named);
          return (row, series) -> {
            Stamp stamp = stamps.of(row);
            if (stamp != null && zones != null && stamp.zone().isEmpty()) {
              stamp = new Stamp(stamp.day(), stamp.nanos(), row.cell(zones));
            }
            return stamp == null ? null : clock.time(stamp, series, row.line());
          };
        });
  }
}
