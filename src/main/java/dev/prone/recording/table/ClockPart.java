package dev.prone.recording.table;

import dev.prone.format.input.FieldNames;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Weighs a column whose short name may mean a part of the time or a channel: {@code min} is a
 * minute or a minimum, {@code mm} a minute or rain, {@code h} an hour or a height.
 */
final class ClockPart {
  private final Column column;
  private final Column coarser;
  private final boolean besideMaximum;
  private final Map<Double, Integer> moves = new HashMap<>();
  private long risesWithin;
  private long fallsWithin;

  /**
   * Looks at how the column moves at the start of the table.
   *
   * @param coarser the part above it, as the hour is above the minute
   * @param period how many of this part make one of that
   */
  ClockPart(Column column, Column coarser, int period, Survey survey) {
    this.column = column;
    this.coarser = coarser;
    besideMaximum =
        column.is(Vocabulary.MINIMUM) && survey.free().anyMatch(c -> c.is(Vocabulary.MAXIMUM));
    List<Row> rows = survey.firstRows();
    for (int i = 1; i < rows.size(); i++) {
      double move = rows.get(i).number(column) - rows.get(i - 1).number(column);
      if (Math.abs(move) > 0) {
        moves.merge((move + period) % period, 1, Integer::sum);
        if (rows.get(i).cell(coarser).equals(rows.get(i - 1).cell(coarser))) {
          risesWithin += move > 0 ? 1 : 0;
          fallsWithin += move < 0 ? 1 : 0;
        }
      }
    }
  }

  boolean isTime() {
    return soundsLikeChannel() ? runsOneWay() && keepsPace() : runsOneWay() || isAdjacent();
  }

  /** Whether the file leaves no room for another view. */
  boolean isCertain() {
    boolean customary = isPattern(coarser) && isPattern(column);
    return !besideMaximum && isTime() && (runsOneWay() || customary || column.changes() == 0);
  }

  private boolean soundsLikeChannel() {
    boolean hasUnit = !FieldNames.stem(column.name()).equals(column.name());
    boolean millimetres = column.name().equalsIgnoreCase("mm") && !isPattern(coarser);
    return besideMaximum || hasUnit || millimetres;
  }

  /** As in hh, mm and ss. */
  private static boolean isPattern(Column part) {
    return part.name().toLowerCase(Locale.ROOT).matches("(.)\\1");
  }

  private boolean isAdjacent() {
    return Math.abs(column.index() - coarser.index()) == 1;
  }

  /** While the coarser part stands still. */
  private boolean runsOneWay() {
    return Math.max(risesWithin, fallsWithin) > 9 * Math.min(risesWithin, fallsWithin);
  }

  private boolean keepsPace() {
    int all = moves.values().stream().mapToInt(count -> count).sum();
    return all > 1 && Collections.max(moves.values()) * 3 > all * 2;
  }
}
