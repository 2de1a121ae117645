package dev.prone.backtest;

import dev.prone.forecast.Forecast;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Holds one stream's published forecasts against the values that follow them. */
final class Scorer {
  /** Of a wider field, evenly spaced channels are scored. */
  private static final int MAX_CHANNELS = 2048;

  /** The forecast values that may wait for their targets; past it, forecasts are sampled. */
  private static final double MAX_WAITING = 4e6;

  /** One channel of a forecast, with the last value known when it was made. */
  record Path(
      double lastValue, double[] values, double @Nullable [] lower, double @Nullable [] upper) {
    double lowerAt(int index) {
      return lower == null ? Double.NaN : lower[index];
    }

    double upperAt(int index) {
      return upper == null ? Double.NaN : upper[index];
    }
  }

  private record Waiting(long origin, boolean counts, Path[] paths) {}

  private final RowRange origins;
  private final @Nullable RowRange standardRows;
  private final Trace trace;
  private final List<ChannelScore> channels = new ArrayList<>();
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final SplittableRandom sampling = new SplittableRandom(0);
  private double[] lastValues = {};
  private int stride = 1;
  private int horizon;
  private long step;
  private long forecasts;
  private boolean sampled;

  /**
   * @param origins the rows whose forecasts count
   * @param standardRows the rows that give each channel's variance, if it is wanted
   */
  Scorer(RowRange origins, @Nullable RowRange standardRows, Trace trace) {
    this.origins = origins;
    this.standardRows = standardRows;
    this.trace = trace;
  }

  /**
   * Scores earlier forecasts against the origin of this one.
   *
   * @param steps since the row before; 0 if no forecast reaches across
   * @param published whether this forecast is one to be scored in its turn
   */
  void add(long row, int steps, Forecast forecast, boolean published) {
    addChannels(forecast);
    step += steps;
    while (!waiting.isEmpty() && (steps == 0 || step - waiting.getFirst().origin() > horizon)) {
      waiting.removeFirst();
    }
    trace.begin(row, forecast.time(), horizon);
    for (int c = 0; c < channels.size(); c++) {
      double actual = forecast.observed()[c * stride];
      if (!Double.isNaN(actual)) {
        score(row, c, actual);
      }
    }
    if (published) {
      remember(row, forecast);
    }
  }

  private void addChannels(Forecast forecast) {
    List<String> names = forecast.channels();
    if (channels.isEmpty()) {
      horizon = forecast.values()[0].length;
      stride = (names.size() - 1) / MAX_CHANNELS + 1;
      sampled = stride > 1;
    }
    for (int c = channels.size(); c * stride < names.size(); c++) {
      channels.add(new ChannelScore(names.get(c * stride), horizon));
      lastValues = Arrays.copyOf(lastValues, c + 1);
      lastValues[c] = Double.NaN;
    }
  }

  private void score(long row, int channel, double actual) {
    ChannelScore score = channels.get(channel);
    trace.actual(channel, actual);
    for (Waiting earlier : waiting) {
      if (channel < earlier.paths().length) {
        int index = (int) (step - earlier.origin()) - 1;
        trace.forecast(channel, index, earlier.paths()[channel]);
        if (earlier.counts()) {
          score.add(index, actual, earlier.paths()[channel]);
        }
      }
    }
    lastValues[channel] = actual;
    if (standardRows != null && standardRows.contains(row)) {
      score.addToVariance(actual);
    }
  }

  private void remember(long row, Forecast forecast) {
    if (sampling.nextDouble() * channels.size() * horizon * horizon > MAX_WAITING) {
      sampled = true;
      return;
    }
    double[][] lower = forecast.lower();
    double[][] upper = forecast.upper();
    Path[] paths = new Path[channels.size()];
    Arrays.setAll(
        paths,
        c ->
            new Path(
                lastValues[c],
                forecast.values()[c * stride],
                lower == null ? null : lower[c * stride],
                upper == null ? null : upper[c * stride]));
    waiting.add(new Waiting(step, origins.contains(row), paths));
    forecasts += origins.contains(row) ? 1 : 0;
  }

  Score score() {
    return new Score(channels, horizon, forecasts, sampled);
  }
}
