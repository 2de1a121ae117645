package dev.prone.cli;

import dev.prone.backtest.RowRange;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads FROM:TO, either of which may be left out. */
final class RowRangeConverter implements ITypeConverter<RowRange> {
  @Override
  public RowRange convert(String text) {
    if (text.matches("\\d{0,18}:\\d{0,18}")) {
      String[] ends = text.split(":", -1);
      long from = ends[0].isEmpty() ? 0 : Long.parseLong(ends[0]);
      long to = ends[1].isEmpty() ? RowRange.OPEN : Long.parseLong(ends[1]);
      if (from < to) {
        return new RowRange(from, to);
      }
    }
    throw new TypeConversionException(
        "'" + text + "' is no range of rows; give FROM:TO with FROM below TO, such as 100:500");
  }
}
