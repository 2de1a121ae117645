package dev.prone.recording.table;

import dev.prone.format.input.FieldNames;
import dev.prone.recording.Remarks;
import dev.prone.recording.time.DateEvidence;
import dev.prone.recording.time.Stamp;
import java.util.List;
import java.util.stream.Collectors;

/** What one column holds, summed up over the whole file. */
final class Column {
  private final int index;
  private final String name;
  private final boolean named;
  private final MissingValues.Rule missing;
  private final Labels labels;
  private final boolean mayBeKey;
  private final NumberTrend numbers = new NumberTrend();
  private final DateEvidence dates = new DateEvidence();
  private final Units units = new Units();
  private final CommaLists lists = new CommaLists();
  private String first = "";
  private String previous = "";
  private long filled;
  private long changes;
  private long stateWords;
  private long zerosAndOnes;
  private long listedAsMissing;
  private long infinite;
  private long days;
  private long clocks;
  private long dottedDays;

  /**
   * Starts with nothing seen.
   *
   * @param named false if the name was made up
   * @param isKey whether the user says that its numbers are names
   */
  Column(
      int index,
      String name,
      boolean named,
      boolean isKey,
      MissingValues.Rule missing,
      Labels labels) {
    this.index = index;
    this.name = name;
    this.named = named;
    this.missing = missing;
    this.labels = labels;
    mayBeKey = isKey || soundsLikeKey();
  }

  void see(String cell) {
    if (Cells.isMissing(cell) || missing.hasWord(cell)) {
      return;
    }
    first = filled == 0 ? cell : first;
    changes += filled++ > 0 && !cell.equals(previous) ? 1 : 0;
    previous = cell;
    Numeral numeral = Numeral.parse(cell);
    boolean plain = numeral != null && numeral.unit().isEmpty();
    if (cell.indexOf(',') > 0 || (numeral != null && cell.indexOf(' ') > 0)) {
      lists.see(cell, numeral != null);
    }
    if (numeral != null) {
      see(numeral);
      zerosAndOnes += plain && (numeral.value() == 0 || numeral.value() == 1) ? 1 : 0;
    } else if (!Double.isNaN(Cells.state(cell))) {
      stateWords++;
    }
    if (!plain || mayBeKey) {
      Stamp stamp = plain ? null : Stamp.parse(cell);
      if (stamp == null) {
        labels.add(cell);
      } else {
        see(stamp, cell);
      }
    }
  }

  private void see(Numeral numeral) {
    units.see(numeral);
    boolean listed = missing.hasNumber(numeral.value());
    listedAsMissing += listed ? 1 : 0;
    infinite += Double.isInfinite(numeral.value()) ? 1 : 0;
    numbers.see(numeral, listed);
  }

  private void see(Stamp stamp, String cell) {
    if (stamp.day() != null) {
      days++;
      dottedDays += Stamp.isDottedClock(cell) ? 1 : 0;
      dates.see(stamp.day(), cell);
    }
    clocks += stamp.nanos() == Stamp.NO_CLOCK ? 0 : 1;
  }

  int index() {
    return index;
  }

  String name() {
    return name;
  }

  boolean isNamed() {
    return named;
  }

  boolean is(Vocabulary words) {
    return named && words.has(name);
  }

  boolean soundsLikeKey() {
    return is(Vocabulary.STREAM) || is(Vocabulary.CHANNEL);
  }

  /** The first cell that holds anything. */
  String first() {
    return first;
  }

  long filled() {
    return filled;
  }

  /** How often a cell differs from the one before it. */
  long changes() {
    return changes;
  }

  MissingValues.Rule missing() {
    return missing;
  }

  NumberTrend numbers() {
    return numbers;
  }

  DateEvidence dates() {
    return dates;
  }

  /** Its different texts, and its numbers too if its name could be that of a key. */
  Labels labels() {
    return labels;
  }

  Units units() {
    return units;
  }

  /** Whether words such as open and closed are its values, with at most one stray cell in 100. */
  boolean holdsStates() {
    return stateWords > 0 && (stateWords + zerosAndOnes) * 100 >= filled * 99;
  }

  long numberCount() {
    return holdsStates() ? stateWords + zerosAndOnes : units.count();
  }

  /** At least this many of its cells give a value. */
  long usableCount() {
    return numberCount() - listedAsMissing - infinite;
  }

  /** A sensor that mostly says "Calm" or "ERR" is a sensor still. */
  boolean holdsNumbers() {
    long count = numberCount();
    boolean fewWords = labels.size() <= 3 && count >= 3 && days + clocks == 0;
    boolean measures = !mayBeKey && numbers.isFractional() && units.unitless() * 10 >= filled;
    return count > 0 && !lists.fill(filled) && (count * 2 >= filled || fewWords || measures);
  }

  /** Whether it gives most of these rows a cell of the kind that it is taken to hold. */
  boolean covers(long rows) {
    boolean typed = holdsNumbers() || holdsDays() || holdsClocks();
    return 2 * (typed ? Math.max(numbers.count(), Math.max(days, clocks)) : filled) > rows;
  }

  boolean holdsOnlyMissing() {
    return filled == listedAsMissing;
  }

  boolean holdsDays() {
    return days * 2 > filled && !(dottedDays * 2 > days && clocks * 10 > filled);
  }

  boolean holdsClocks() {
    return clocks * 2 > filled;
  }

  /** Whether it holds times of day alone, if 10.11.12 is taken for one. */
  boolean couldHoldOnlyClocks() {
    return (clocks + dottedDays) * 2 > filled && (days - dottedDays) * 2 < filled;
  }

  static String quote(List<Column> some) {
    return Remarks.quote(some.stream().map(Column::name).toList());
  }

  /** As a flag's value. */
  static String argument(List<Column> some) {
    return Remarks.argument(
        some.stream().map(c -> FieldNames.stem(c.name)).collect(Collectors.joining(",")));
  }
}
