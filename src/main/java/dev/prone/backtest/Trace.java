package dev.prone.backtest;

import dev.prone.forecast.Time;
import dev.prone.forecast.shared.PathArrays;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a report draws of one stream: each channel's values beside the forecasts made for them one
 * step and a whole horizon earlier. A long stream is thinned to one point for every few rows.
 */
public final class Trace {
  /** The quantiles that a fan is drawn between, as places among those that are scored. */
  private static final int[] FAN =
      Stream.of(0.2, 0.8, 0.4, 0.6).mapToInt(QuantileErrors.LEVELS::indexOf).toArray();

  /** A point's numbers: the value, then forecast, bounds and fan from near and from far. */
  private static final List<String> SERIES =
      List.of(
          "actual near nearLower nearUpper near20 near80 near40 near60 far farLower farUpper far20 far80 far40 far60"
              .split(" ", -1));

  private static final int NEAR = SERIES.indexOf("near");
  private static final int FAR = SERIES.indexOf("far");

  private final int channels;
  private final int points;
  private final long rowsPerPoint;
  private final List<double[][]> series = new ArrayList<>(0);
  private final @Nullable Time[] times;
  private int point;

  private boolean[] drawing = {};

  /** Keeps at most this many channels, and this many points of each. */
  Trace(long rows, int channels, int mostPoints) {
    this.channels = channels;
    this.rowsPerPoint = (rows - 1) / mostPoints + 1;
    this.points = channels == 0 ? 0 : (int) ((rows - 1) / rowsPerPoint + 1);
    this.times = new Time[points];
  }

  public static Trace none() {
    return new Trace(1, 0, 1);
  }

  void begin(long row, @Nullable Time time) {
    point = (int) Math.min(row / rowsPerPoint, points - 1);
    if (points > 0 && times[point] == null) {
      times[point] = time;
    }
  }

  /** A point shows the first value among its rows, so that a sparse channel shows too. */
  void actual(int channel, double value) {
    if (channel >= channels) {
      return;
    }
    while (series.size() <= channel) {
      series.add(PathArrays.missing(SERIES.size(), points));
      drawing = new boolean[series.size()];
    }
    double[] actual = series.get(channel)[0];
    drawing[channel] = Double.isNaN(actual[point]);
    if (drawing[channel]) {
      actual[point] = value;
    }
  }

  /** Takes an earlier forecast of the value just given; index 0 is one step ahead. */
  void forecast(int channel, int index, ForecastPath path) {
    if (channel < channels && drawing[channel]) {
      put(series.get(channel), index, path);
    }
  }

  /** The same, for a time between the latest row and the next. */
  void forecastAfter(int channel, int index, ForecastPath path) {
    if (channel < series.size()) {
      put(series.get(channel), index, path);
    }
  }

  private void put(double[][] into, int index, ForecastPath path) {
    if (index == 0) {
      put(into, NEAR, index, path);
    }
    if (index == path.horizon() - 1) {
      put(into, FAR, index, path);
    }
  }

  private void put(double[][] into, int first, int index, ForecastPath path) {
    if (Double.isNaN(into[first][point])) {
      into[first][point] = path.values[index];
      into[first + 1][point] = path.lower[index];
      into[first + 2][point] = path.upper[index];
      for (int f = 0; f < FAN.length && path.quantiles.length > 0; f++) {
        into[first + 3 + f][point] = path.quantiles[FAN[f]][index];
      }
    }
  }

  /** With a chart for each channel, which has the numbers of each series by its name. */
  record Drawn(
      long rowsPerPoint, boolean dated, double[] times, List<Map<String, double[]>> charts) {}

  Drawn drawn() {
    return new Drawn(
        rowsPerPoint,
        Arrays.stream(times).anyMatch(Time.Dated.class::isInstance),
        Arrays.stream(times)
            .mapToDouble(time -> time == null ? Double.NaN : time.value())
            .toArray(),
        series.stream().map(Trace::chart).toList());
  }

  private static Map<String, double[]> chart(double[][] channel) {
    int decimals = decimals(channel[0]);
    Map<String, double[]> chart = new LinkedHashMap<>();
    for (int s = 0; s < SERIES.size(); s++) {
      chart.put(SERIES.get(s), Arrays.stream(channel[s]).map(v -> rounded(v, decimals)).toArray());
    }
    return chart;
  }

  /** Enough to draw a hundredth of a typical change, which keeps the file small. */
  private static int decimals(double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    double[] changes =
        IntStream.range(1, known.length)
            .mapToDouble(i -> Math.abs(known[i] - known[i - 1]))
            .filter(change -> change > 0)
            .sorted()
            .toArray();
    return changes.length == 0 ? 20 : 2 - (int) Math.floor(Math.log10(changes[changes.length / 2]));
  }

  private static double rounded(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue()
        : value;
  }
}
