package dev.prone.forecast.engine;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Time;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.shared.PathArrays;
import dev.prone.support.Internal;
import java.math.BigDecimal;
import java.math.RoundingMode;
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

  /** One channel's history, and the kind that it is read by. */
  record Source(String channel, ChannelHistory history, ChannelKind kind) {}

  /** With the time of a row that lies so many steps before the latest. */
  static RememberedReadings of(List<Source> sources, LongFunction<? extends @Nullable Time> times) {
    NavigableMap<Long, Row> byAge = new TreeMap<>();
    for (int c = 0; c < sources.size(); c++) {
      ChannelHistory channel = sources.get(c).history();
      History history = channel.series().history();
      for (long index = history.count() - 1; history.remembers(index); ) {
        long first = history.entryOf(index);
        long steps = (index - first + 1) * channel.interval();
        if (!history.lacks(index)) {
          long back = channel.waited() + (history.count() - 1 - first) * channel.interval();
          Row row =
              byAge.computeIfAbsent(
                  back,
                  age -> new Row(times.apply(age), steps, PathArrays.missing(sources.size())));
          row.values[c] = reading(sources.get(c), history.meanAt(index));
        }
        index = first - 1;
      }
    }
    return new RememberedReadings(
        sources.stream().map(Source::channel).toList(),
        List.copyOf(byAge.descendingMap().values()));
  }

  private static double reading(Source source, double scaled) {
    Scale scale = source.history().scale();
    double value = scale.unscaled(scaled);
    value = source.kind().type() == ChannelKind.Type.ANGLE ? source.kind().onCircle(value) : value;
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
