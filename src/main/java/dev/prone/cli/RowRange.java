package dev.prone.cli;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** A stream's rows, counted from 0: {@code from} is among them, and {@code to} is not. */
record RowRange(long from, long to) {
  static final long OPEN = Long.MAX_VALUE;

  boolean contains(long row) {
    return from <= row && row < to;
  }

  /** Reads FROM:TO, either of which may be left out. */
  static final class Converter implements ITypeConverter<RowRange> {
    @Override
    public RowRange convert(String text) {
      if (text.matches("\\d{0,18}:\\d{0,18}")) {
        String[] ends = text.split(":", -1);
        long from = ends[0].isEmpty() ? 0 : Long.parseLong(ends[0]);
        long to = ends[1].isEmpty() ? OPEN : Long.parseLong(ends[1]);
        if (from < to) {
          return new RowRange(from, to);
        }
      }
      throw new TypeConversionException(
          "'" + text + "' is no range of rows; give FROM:TO with FROM below TO, such as 100:500");
    }
  }
}
