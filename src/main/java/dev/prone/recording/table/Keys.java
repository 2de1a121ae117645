package dev.prone.recording.table;

import dev.prone.recording.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the columns that tell a table's series apart, by their names or because time makes sense
 * only within each of their values.
 */
record Keys(Table table, Survey survey, Timing timing) {
  private static final int MAX_TRIED = 8;

  /** Enough to see which way time runs, when there is nothing else to find. */
  private static final int ROWS_FOR_DIRECTION = 10_000;

  /** Streams differ in length, so there may be more of them than rows that share a time. */
  private static final int MAX_STREAMS_PER_ROW = 3;

  /** A sensor's values set apart most rows by chance, but not this nearly all. */
  private static final int DISORDER_REDUCED_BY = 50;

  /**
   * The columns beyond those that were given, and how time runs within the series.
   *
   * @param interrupted whether time starts again for each series
   */
  record Found(List<Column> columns, Order order, boolean interrupted) {}

  /**
   * Goes through the table.
   *
   * @param outer the trajectory's column, if there is one
   * @param given those that flags name
   * @param search false to add none
   * @param searchNumbers false to add no column of numbers unless its name speaks for it
   */
  Found find(List<Column> outer, List<Column> given, boolean search, boolean searchNumbers)
      throws IOException {
    List<Column> candidates = survey.free().filter(c -> search && couldBeKey(c)).toList();
    List<Column> named = candidates.stream().filter(this::isNamedKey).toList();
    Order overall = new Order(outer);
    if (!timing.isTimed()) {
      return new Found(named.stream().filter(c -> !c.holdsNumbers()).toList(), overall, false);
    }
    List<Column> others = candidates.stream().filter(c -> !isNamedKey(c)).limit(MAX_TRIED).toList();
    List<Column> fixed = Lists.join(outer, given);
    Order sure = new Order(Lists.join(fixed, named));
    List<Order> tried = new ArrayList<>();
    others.forEach(other -> tried.add(new Order(Lists.with(sure.keys(), other))));
    if (others.size() > 1) {
      tried.add(new Order(Lists.join(sure.keys(), others)));
    }
    // Numbered streams may follow one another, and the first may fill all of a short scan.
    boolean blocks =
        numbers(List.of()).anyMatch(c -> c.changes() * ROWS_FOR_DIRECTION / 2 <= survey.rows());
    boolean whole = !candidates.isEmpty() || !given.isEmpty() || blocks;
    scan(sure, Lists.with(tried, overall), whole ? Long.MAX_VALUE : ROWS_FOR_DIRECTION);
    Order best =
        tried.stream()
            .filter(order -> order.explains(sure))
            .findFirst()
            .or(() -> tried.stream().filter(order -> order.evensOut(sure)).findFirst())
            .orElse(sure);
    if (searchNumbers && best.repeats().areMany()) {
      best = withNumericKey(best);
    }
    boolean backwards = best.isNewestFirst();
    boolean interrupted = overall.reversals(backwards) > best.reversals(backwards);
    return new Found(needed(best, fixed), best, interrupted);
  }

  /** With a column of whole numbers, such as a unit's, if each of them comes once at each time. */
  private Order withNumericKey(Order without) throws IOException {
    List<Column> keys = without.keys();
    long most = (long) (without.series() * without.repeats().rowsPerTime() * MAX_STREAMS_PER_ROW);
    List<Order> tried = numbers(keys).map(c -> new Order(Lists.with(keys, c), most + 1)).toList();
    Order whole = new Order(keys);
    scan(whole, tried, tried.isEmpty() ? 0 : Long.MAX_VALUE);
    return tried.stream()
        .filter(order -> !order.isFull() && order.explains(whole))
        .filter(order -> order.disorder() * DISORDER_REDUCED_BY <= whole.disorder())
        .findFirst()
        .orElse(without);
  }

  /** The likeliest keys among the columns of numbers. The only such column must be the readings. */
  private Stream<Column> numbers(List<Column> taken) {
    List<Column> all = survey.free().filter(c -> c.holdsNumbers() && !taken.contains(c)).toList();
    return all.stream()
        .filter(c -> all.size() > 1 && c.numbers().isWrittenWhole() && c.changes() > 0)
        .filter(c -> isFull(c) && !c.is(Vocabulary.VALUE))
        .sorted(Comparator.comparing((Column c) -> !c.is(Vocabulary.PERHAPS_STREAM)))
        .limit(MAX_TRIED);
  }

  private boolean couldBeKey(Column column) {
    int values = column.labels().size();
    boolean numbered = column.soundsLikeKey() && column.numbers().isWrittenWhole();
    return (numbered || !column.holdsNumbers())
        && values >= 2
        && values < survey.rows()
        && isFull(column);
  }

  private boolean isFull(Column column) {
    return column.filled() * 10 >= survey.rows() * 9;
  }

  /** Numbers under the name "sensor" are its readings, unless there is a column of values too. */
  private boolean isNamedKey(Column column) {
    // One mistyped name does not make a second stream.
    if (column.labels().repeated() < 2) {
      return false;
    } else if (!column.holdsNumbers()) {
      return column.soundsLikeKey();
    }
    boolean besideValues = survey.free().anyMatch(c -> c.is(Vocabulary.VALUE));
    return (column.is(Vocabulary.ID) && column.labels().size() * 2L <= survey.rows())
        || (column.is(Vocabulary.CHANNEL) && !column.is(Vocabulary.VALUE) && besideValues);
  }

  private void scan(Order sure, List<Order> others, long most) throws IOException {
    List<Order> all = Lists.with(others, sure);
    timing.scan(table, sure.keys(), most, (row, time) -> all.forEach(each -> each.see(row, time)));
  }

  /** Less those that add nothing, as a station's name adds nothing to its number. */
  private static List<Column> needed(Order order, List<Column> fixed) {
    List<Column> needed = new ArrayList<>(order.keys());
    needed.removeAll(fixed);
    for (int i = needed.size() - 1; i >= 0; i--) {
      Column column = needed.remove(i);
      if (order.seriesBy(Lists.join(fixed, needed)) < order.series()) {
        needed.add(i, column);
      }
    }
    return needed;
  }
}
