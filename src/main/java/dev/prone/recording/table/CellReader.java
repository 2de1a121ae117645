package dev.prone.recording.table;

import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column. */
final class CellReader {
  private final Column column;
  private final char mark;
  private final String unit;
  private final boolean scales;
  private final Map<String, String> unitsOfSensors = new HashMap<>();
  private final MissingValues.Rule missing;
  private final boolean readsStates;
  private final Remarks remarks;

  /** In long form the column holds the values of many sensors, so any cell may be a state. */
  CellReader(Column column, char mark, boolean longForm, Remarks remarks) {
    readsStates = longForm || column.holdsStates();
    this.column = column;
    this.mark = mark;
    this.remarks = remarks;
    unit = column.units().common();
    scales = column.units().vary();
    if (scales && !longForm) {
      remarks.say(
          "The prefix of the unit in %s changes from row to row, so its values are given %s.",
          Remarks.quote(column.name()), unit.isEmpty() ? "in full" : "in " + unit);
    }
    missing = column.missing().sparing(column, remarks);
  }

  /** One for each column of values, with the decimal mark that the whole file suggests. */
  static List<CellReader> of(Table table, Roles roles, @Nullable Character given, Remarks remarks) {
    long lean = roles.values.stream().mapToLong(column -> column.numbers().lean()).sum();
    // Between semicolons a doubtful comma marks decimals, and so speaks for the other columns too.
    boolean commas = roles.values.stream().anyMatch(c -> c.numbers().doubtfulMark() == ',');
    lean = lean == 0 && commas && table.hasSemicolons() ? -1 : lean;
    List<CellReader> cells = new ArrayList<>();
    for (Column column : roles.values) {
      char mark = given != null ? given : mark(column, lean, remarks);
      cells.add(new CellReader(column, mark, roles.sensor != null, remarks));
    }
    return cells;
  }

  /** It matters only for numbers such as 1,234. */
  private static char mark(Column column, long fileLean, Remarks remarks) {
    char doubtful = column.numbers().doubtfulMark();
    long lean = column.numbers().lean() != 0 ? column.numbers().lean() : fileLean;

    if (lean == 0 && doubtful == ',') {
      throw new Refusal(
          "The commas in %s, as in %s, could mark decimals or thousands. Give --decimal comma or"
              + " --decimal point.",
          Remarks.quote(column.name()), Remarks.quote(column.first()));
    }
    char mark = lean == 0 ? doubtful : lean > 0 ? '.' : ',';
    if (column.numbers().lean() == 0 && doubtful != Numeral.NO_MARK && mark != doubtful) {
      remarks.say(
          "Took the '%s' in %s to set off thousands, as other columns have the decimal mark '%s'."
              + " If it marks decimals, give --decimal %s.",
          doubtful, Remarks.quote(column.name()), mark, doubtful == '.' ? "point" : "comma");
    }
    return mark;
  }

  String name() {
    return column.name();
  }

  MissingValues.Rule missing() {
    return missing;
  }

  /**
   * NaN if the cell is missing or bad. In long form each sensor has its own unit: that of its first
   * value, less a varying prefix.
   */
  double read(Row row, @Nullable String sensor) {
    String cell = row.cell(column);
    if (Cells.isMissing(cell) || missing.hasWord(cell)) {
      return Double.NaN;
    }
    Numeral numeral = Numeral.parse(cell);
    double state = numeral == null && readsStates ? Cells.state(cell) : Double.NaN;
    if (!Double.isNaN(state)) {
      return state;
    }
    if (numeral == null || Double.isInfinite(numeral.value())) {
      return bad("Took as missing # cell(s) with no finite number in ", row);
    }
    String own = numeral.unit();
    String wanted = sensor == null || numeral.value() == 0 ? unit : unitOf(sensor, own);
    boolean converts =
        sensor == null ? scales : !own.equals(wanted) && column.units().varyingBase(wanted) != null;
    double value =
        own.equals(wanted) || numeral.value() == 0 || converts
            ? Units.convert(numeral.in(mark), own, wanted)
            : Double.NaN;
    return Double.isNaN(value)
        ? bad("Took as missing # cell(s) with another unit than the rest of ", row)
        : value;
  }

  private String unitOf(String sensor, String first) {
    return unitsOfSensors.computeIfAbsent(
        sensor, any -> Objects.requireNonNullElse(column.units().varyingBase(first), first));
  }

  private double bad(String what, Row row) {
    remarks.tally(
        what + Remarks.quote(column.name()), "line " + row.line(), Remarks.quote(row.cell(column)));
    return Double.NaN;
  }
}
