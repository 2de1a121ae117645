package dev.prone.backtest;

import dev.prone.backtest.Backtest.Protocol;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Sampling;
import dev.prone.forecast.time.Timeline;
import dev.prone.format.output.Rounding;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Holds one stream's published forecasts against the values that follow them. */
final class Scorer {
  /** Of a wider field, evenly spaced channels are scored. */
  private static final int MAX_CHANNELS = 2048;

  /** The forecast values that may wait for their targets; past it, forecasts are sampled. */
  private static final double MAX_WAITING = 4e6;

  /** Quantiles take room too, so they are kept for at most this share of those values. */
  private static final double WITH_QUANTILES = 0.25;

  /** Steps that differ by more than this factor are another rate, and not jitter. */
  private static final double RATE_CHANGE = 1.5;

  /** A forecast whose targets are the readings that follow it. */
  private record Waiting(long origin, double step, boolean counts, ForecastPath[] paths) {}

  private final Protocol protocol;
  private final long rows;
  private final Trace trace;
  private final List<ChannelScore> channels = new ArrayList<>();
  private final List<ChannelReadings> readings = new ArrayList<>();
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final TimedForecasts timed;
  private final SplittableRandom chance = new SplittableRandom(0);
  private Score.Clock clock = Score.NONE.clock();
  private int stride = 1;
  private final SplittableRandom quantileChance = new SplittableRandom(1);
  private int season = 1;
  private int horizon;
  private int longestScored;
  private long position;
  private long forecasts;
  private boolean pastTargets;
  private boolean sampled;

  Scorer(Protocol protocol, long rows, Trace trace) {
    this.protocol = protocol;
    this.rows = rows;
    this.trace = trace;
    this.timed = new TimedForecasts(readings, channels, trace, this::count);
  }

  /**
   * Scores earlier forecasts against the origin of this outcome's.
   *
   * @param kinds of the forecast's channels, or empty
   * @param published whether its forecast is one to be scored in its turn
   * @param muted whether it lies in a window of maintenance, and so is neither origin nor target
   */
  void add(long row, Outcome outcome, List<ChannelKind> kinds, boolean published, boolean muted) {
    Forecast forecast = Objects.requireNonNull(outcome.forecast());
    double time = forecast.time() == null ? Double.NaN : forecast.time().value();
    if (!pastTargets && row >= protocol.end()) {
      pastTargets = true;
      timed.end(false);
    }
    if (outcome.steps() == 0 || Double.isNaN(time)) {
      timed.end(true);
    } else {
      timed.scoreBefore(time);
    }
    clock = new Score.Clock(forecast.time(), forecast.step(), outcome.sampling());
    horizon = published ? forecast.values()[0].length : horizon;
    followChannels(forecast.channels(), kinds);
    position += outcome.steps();
    while (!waiting.isEmpty() && (outcome.steps() == 0 || isOver(waiting.getFirst()))) {
      retire(waiting.removeFirst());
    }
    season = NaiveSeason.of(protocol.season(), clock, rows, channels.size());
    for (ChannelReadings channel : readings) {
      channel.seasonalNaive().moveTo(position, season);
      if (outcome.steps() == 0) {
        channel.seasonalNaive().forget();
      }
    }
    trace.begin(row, forecast.time());
    for (int c = 0; c < channels.size(); c++) {
      double actual = forecast.observed()[c * stride];
      if (!Double.isNaN(actual) && !muted) {
        observe(row, c, actual);
      }
    }
    timed.advance(time, forecast.step(), outcome.sampling(), affordablePerStep());
    if (published && !muted) {
      remember(row, withScoredQuantiles(forecast));
    }
  }

  /**
   * Takes an older reading that belongs to the latest step of a grid, as a target like any other.
   */
  void addLagging(Reading reading) {
    if (clock.sampling() == Sampling.EVEN
        || stride > 1
        || !(Timeline.between(reading.time(), clock.time()) < clock.step() / 4)) {
      return;
    }
    for (int c = 0; c < channels.size(); c++) {
      double actual = reading.valueOf(channels.get(c).name());
      if (!Double.isNaN(actual)) {
        readings.get(c).add(actual, channels.get(c).kind());
      }
    }
  }

  private Forecast withScoredQuantiles(Forecast forecast) {
    double perStep = clock.sampling() == Sampling.EVEN ? 1 : TimedForecasts.MAX_PER_STEP;
    double affordable = Math.max(WITH_QUANTILES, WITH_QUANTILES * affordablePerStep() / perStep);
    boolean kept = quantileChance.nextDouble() < affordable;
    sampled |= !kept;
    return Rounding.applyTo(forecast.withOnly(kept ? QuantileErrors.LEVELS : List.of()));
  }

  /** Shares no factor with the width, or it could meet only one of the values of each point. */
  private static int strideFor(int width) {
    int least = (width - 1) / MAX_CHANNELS + 1;
    return IntStream.iterate(least, next -> next + 1)
        .filter(next -> BigInteger.valueOf(next).gcd(BigInteger.valueOf(width)).intValue() == 1)
        .findFirst()
        .orElseThrow();
  }

  private void followChannels(List<String> names, List<ChannelKind> kinds) {
    if (channels.isEmpty()) {
      stride = strideFor(names.size());
      sampled = stride > 1;
    }
    for (int c = channels.size(); c * stride < names.size(); c++) {
      channels.add(new ChannelScore(names.get(c * stride)));
      readings.add(new ChannelReadings());
    }
    for (int c = 0; c < channels.size() && c * stride < kinds.size(); c++) {
      channels.get(c).takeFor(kinds.get(c * stride));
    }
  }

  /** Whether its targets have passed, or readings no longer come at the steps that it forecast. */
  private boolean isOver(Waiting forecast) {
    return position - forecast.origin() > forecast.paths()[0].horizon()
        || clock.sampling() != Sampling.EVEN
        || Math.max(forecast.step() / clock.step(), clock.step() / forecast.step()) > RATE_CHANGE;
  }

  private void observe(long row, int channel, double actual) {
    ChannelReadings read = readings.get(channel);
    read.add(actual, channels.get(channel).kind());
    if (clock.sampling() == Sampling.EVEN) {
      read.seasonalNaive().add(actual, channels.get(channel).kind());
    }
    trace.actual(channel, actual);
    for (Waiting earlier : waiting) {
      long index = position - earlier.origin() - 1;
      if (channel < earlier.paths().length && index < earlier.paths()[channel].horizon()) {
        earlier.paths()[channel].observe((int) index, actual, read.resets());
        trace.forecast(channel, (int) index, earlier.paths()[channel]);
      }
    }
    RowRange standardRows = protocol.standardRows();
    if (standardRows != null && standardRows.contains(row)) {
      channels.get(channel).spread.add(actual);
    }
  }

  private double affordablePerStep() {
    return MAX_WAITING / ((double) channels.size() * horizon * horizon);
  }

  private void remember(long row, Forecast forecast) {
    if (clock.sampling() != Sampling.EVEN) {
      // How many rows its horizon spans is not known yet; one that passes their end is given up.
      sampled |= !timed.offer(forecast, stride, protocol.origins(rows, 0).contains(row));
    } else if (chance.nextDouble() > affordablePerStep()) {
      sampled = true;
    } else {
      ForecastPath[] paths = new ForecastPath[channels.size()];
      Arrays.setAll(
          paths,
          c ->
              new ForecastPath(
                  forecast,
                  c * stride,
                  readings.get(c).last(),
                  readings.get(c).resets(),
                  readings.get(c).seasonalNaive()));
      boolean counts = protocol.origins(rows, horizon).contains(row);
      waiting.add(new Waiting(position, forecast.step(), counts, paths));
    }
  }

  private void retire(Waiting forecast) {
    if (forecast.counts()) {
      count(forecast.paths());
    }
  }

  private void count(ForecastPath[] paths) {
    forecasts++;
    longestScored = Math.max(longestScored, paths[0].horizon());
    for (int c = 0; c < paths.length; c++) {
      channels.get(c).add(paths[c]);
    }
  }

  /** Ends the stream. */
  Score finish() {
    waiting.forEach(this::retire);
    waiting.clear();
    timed.end(protocol.end() == RowRange.OPEN);
    return new Score(
        channels, forecasts > 0 ? longestScored : horizon, season, forecasts, sampled, clock);
  }
}
