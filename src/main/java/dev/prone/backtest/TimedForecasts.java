package dev.prone.backtest;

import dev.prone.backtest.ChannelReadings.Totals;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Sampling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts whose targets fall between readings. Each target is held against the last reading at or
 * before its time or, where readings are averaged, the mean of the step that ends then.
 */
final class TimedForecasts {
  /** Of a sender that is faster still, an even sample of the forecasts is scored. */
  static final int MAX_PER_STEP = 64;

  /** A time this near a target's, in steps, is that time with rounding. */
  private static final double ROUNDING = 1e-6;

  /** A forecast, the index of its next target, and the totals at the one before if it averages. */
  private record Waiting(
      double origin,
      double step,
      boolean counts,
      ForecastPath[] paths,
      int next,
      Totals @Nullable [] since) {
    double due() {
      return origin + (next + 1) * step;
    }
  }

  private record Mark(double time, Totals[] totals) {}

  private final List<ChannelReadings> readings;
  private final List<ChannelScore> channels;
  private final Trace trace;
  private final Consumer<ForecastPath[]> done;
  private final PriorityQueue<Waiting> waiting =
      new PriorityQueue<>(Comparator.comparingDouble(Waiting::due));

  /** From the start of the step that ends at the latest reading. */
  private final List<Mark> marks = new ArrayList<>();

  private double latest = Double.NaN;
  private double allowance = MAX_PER_STEP;

  /** Looks at the two lists, which grow, and gives each forecast that counts to {@code done}. */
  TimedForecasts(
      List<ChannelReadings> readings,
      List<ChannelScore> channels,
      Trace trace,
      Consumer<ForecastPath[]> done) {
    this.readings = readings;
    this.channels = channels;
    this.trace = trace;
    this.done = done;
  }

  /** Scores the targets before a reading, which must not be among the readings yet. */
  void scoreBefore(double time) {
    while (!waiting.isEmpty()
        && waiting.element().due() < time - tolerance(time, waiting.element().step)) {
      scoreNext();
    }
  }

  /**
   * Scores the targets up to the latest reading, and gives up the later ones.
   *
   * @param partsCount whether a forecast that is thus cut short counts
   */
  void end(boolean partsCount) {
    while (!waiting.isEmpty()
        && waiting.element().due() <= latest + tolerance(latest, waiting.element().step)) {
      scoreNext();
    }
    waiting.stream()
        .filter(each -> partsCount && each.counts)
        .forEach(each -> done.accept(each.paths));
    waiting.clear();
    marks.clear();
    allowance = MAX_PER_STEP;
  }

  private static double tolerance(double time, double step) {
    return 4 * Math.ulp(time) + ROUNDING * step;
  }

  private void scoreNext() {
    Waiting forecast = waiting.remove();
    for (int c = 0; c < forecast.paths.length; c++) {
      ChannelReadings channel = readings.get(c);
      double actual =
          forecast.since != null
              ? channel.meanSince(forecast.since[c], channels.get(c).kind())
              : channel.last();
      forecast.paths[c].observe(forecast.next, actual, channel.resets());
      if (forecast.next == 0) {
        double lastValue = forecast.paths[c].lastValue;
        channel.seasonalNaive().addError(channels.get(c).kind().difference(actual, lastValue));
      }
      trace.forecastAfter(c, forecast.next, forecast.paths[c]);
    }
    if (forecast.next + 1 < forecast.paths[0].horizon()) {
      Totals[] since = forecast.since == null ? null : totals();
      waiting.add(
          new Waiting(
              forecast.origin,
              forecast.step,
              forecast.counts,
              forecast.paths,
              forecast.next + 1,
              since));
    } else if (forecast.counts) {
      done.accept(forecast.paths);
    }
  }

  private Totals[] totals() {
    return readings.stream().map(ChannelReadings::totals).toArray(Totals[]::new);
  }

  /** Follows the clock to a reading that is now among the readings. */
  void advance(double time, double step, Sampling sampling, double affordablePerStep) {
    double perStep = Math.min(MAX_PER_STEP, affordablePerStep);
    double earned = time > latest && step > 0 ? perStep * (time - latest) / step : 0;
    allowance = Math.min(Math.max(1, perStep), allowance + earned);
    latest = time;
    if (sampling != Sampling.AVERAGED) {
      marks.clear();
      return;
    }
    if (marks.isEmpty() || time - marks.get(marks.size() - 1).time() >= step / MAX_PER_STEP) {
      marks.add(new Mark(time, totals()));
    }
    while (marks.size() > 1 && marks.get(1).time() <= time - step + tolerance(time, step)) {
      marks.remove(0);
    }
  }

  /**
   * Takes the forecast from the latest reading, unless too many are waiting.
   *
   * @param stride from one scored channel to the next
   */
  boolean offer(Forecast forecast, int stride, boolean counts) {
    if (allowance < 1) {
      return false;
    }
    allowance--;
    boolean averaged = !marks.isEmpty();
    ForecastPath[] paths = new ForecastPath[readings.size()];
    for (int c = 0; c < paths.length; c++) {
      ChannelReadings channel = readings.get(c);
      // One noisy reading would be too easy to beat at forecasting means.
      Totals start =
          averaged && c < marks.get(0).totals().length
              ? marks.get(0).totals()[c]
              : channel.totals();
      double mean = channel.meanSince(start, channels.get(c).kind());
      paths[c] =
          new ForecastPath(
              forecast,
              c * stride,
              Double.isNaN(mean) ? channel.last() : mean,
              start.resets(),
              channel.seasonalNaive());
    }
    waiting.add(new Waiting(latest, forecast.step(), counts, paths, 0, averaged ? totals() : null));
    return true;
  }
}
