package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Time;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.support.Internal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A stream's past, as finely as its histories keep it.
 *
 * @param rows oldest first
 */
@Internal
public record RememberedReadings(List<String> channels, List<Row> rows) {
  /** A history holds floats, so digits below this share of a channel's range mean nothing. */
  private static final double PRECISION = 1e-5;

  /**
   * One step, or the mean of several.
   *
   * @param time of the first of them; null in a stream with no times
   * @param values NaN where there is none
   */
  public record Row(@Nullable Time time, long steps, double[] values) {}

  /**
   * Of a forecaster that keeps histories.
   *
   * @param names of its outputs, and then of its controls
   * @param clock for so many steps back at most, the time of each row by its steps before the
   *     latest
   */
  static RememberedReadings of(
      Forecaster forecaster,
      List<String> names,
      List<ChannelKind> kinds,
      LongFunction<LongFunction<? extends @Nullable Time>> clock) {
    List<ChannelHistory> all = new ArrayList<>(forecaster.histories());
    all.addAll(forecaster.controlHistories());
    LongFunction<? extends @Nullable Time> times =
        clock.apply(
            all.stream()
                .mapToLong(each -> each.waited() + each.interval() * each.series().now())
                .max()
                .orElse(0));
    NavigableMap<Long, Row> byAge = new TreeMap<>();
    for (int c = 0; c < all.size(); c++) {
      ChannelHistory channel = all.get(c);
      ChannelKind kind = c < kinds.size() ? kinds.get(c) : ChannelKind.PLAIN;
      History history = channel.series().history();
      for (long index = history.count() - 1; history.remembers(index); ) {
        long first = history.entryOf(index);
        long steps = (index - first + 1) * channel.interval();
        if (!history.lacks(index)) {
          long back = channel.waited() + (history.count() - 1 - first) * channel.interval();
          Row row =
              byAge.computeIfAbsent(
                  back, age -> new Row(times.apply(age), steps, PathArrays.missing(all.size())));
          row.values[c] = reading(channel.scale(), kind, history.meanAt(index));
        }
        index = first - 1;
      }
    }
    return new RememberedReadings(names, List.copyOf(byAge.descendingMap().values()));
  }

  private static double reading(Scale scale, ChannelKind kind, double scaled) {
    double value = scale.unscaled(scaled);
    value = kind.type() == ChannelKind.Type.ANGLE ? kind.onCircle(value) : value;
    double least = PRECISION * (scale.greatest() - scale.least());
    if (!(least > 0) || !Double.isFinite(value)) {
      return value;
    }
    return BigDecimal.valueOf(value)
        .setScale(-(int) Math.floor(StrictMath.log10(least)), RoundingMode.HALF_EVEN)
        .doubleValue();
  }

  /** The rows from one time until before another. Those with no time are kept. */
  public RememberedReadings between(double from, double to) {
    return new RememberedReadings(
        channels,
        rows.stream()
            .filter(row -> row.time == null || (row.time.value() >= from && row.time.value() < to))
            .toList());
  }
}
