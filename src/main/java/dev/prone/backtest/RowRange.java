package dev.prone.backtest;

/** A stream's rows, counted from 0: {@code from} is among them, and {@code to} is not. */
public record RowRange(long from, long to) {
  public static final long OPEN = Long.MAX_VALUE;

  boolean contains(long row) {
    return from <= row && row < to;
  }
}
