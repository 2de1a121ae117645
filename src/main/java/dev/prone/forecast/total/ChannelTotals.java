package dev.prone.forecast.total;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Total;
import dev.prone.forecast.history.History;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleToLongFunction;
import org.jspecify.annotations.Nullable;

/** One channel's totals, and the forecasts of them that wait to be scored. */
final class ChannelTotals {
  /**
   * A period, and its steps counted from a forecast's origin.
   *
   * @param end one past its last step
   * @param planned whether the stream has controls, and the plan of each reaches that far
   */
  record Period(Instant from, Instant to, long first, long end, boolean planned) {
    /** Origins that lie about as far from a period's end, and know as much, have errors alike. */
    int band() {
      return 2 * (Long.SIZE - Long.numberOfLeadingZeros(end - 1)) + (planned ? 1 : 0);
    }
  }

  /** Of the last so many steps before an end, in seconds. */
  private record Waiting(
      double end,
      int band,
      int steps,
      double sum,
      double sumWidth,
      double peak,
      double peakWidth) {}

  private final List<Waiting> waiting = new ArrayList<>(0);
  private final TotalErrors errors = new TotalErrors();

  /** The highest step so far of the period that began then, which means of old steps would lose. */
  private double peak = Double.NEGATIVE_INFINITY;

  private long peakSince;

  /** Takes the origin's step, which lies in this period. */
  void read(Steps steps, Period present) {
    peak = present.from().getEpochSecond() == peakSince ? peak : Double.NEGATIVE_INFINITY;
    peakSince = present.from().getEpochSecond();
    double latest = steps.firstAhead() > present.first() ? steps.at(steps.firstAhead() - 1) : peak;
    peak = latest > peak ? latest : peak;
  }

  /** Scores the forecasts whose periods are over. */
  void score(Steps steps, DoubleToLongFunction stepAt, double coverage) {
    for (Iterator<Waiting> all = waiting.iterator(); all.hasNext(); ) {
      Waiting made = all.next();
      long end = stepAt.applyAsLong(made.end);
      // A period can only recede if the clock was set back.
      if (end <= steps.firstAhead() || end > 2L << (made.band / 2)) {
        all.remove();
        Steps.Tally actual = steps.tally(end - made.steps, Math.min(end, steps.firstAhead()));
        if (actual.count() == made.steps && made.sumWidth > 0 && made.peakWidth > 0) {
          errors.add(2 * made.band, (actual.sum() - made.sum) / made.sumWidth, coverage);
          errors.add(2 * made.band + 1, (actual.peak() - made.peak) / made.peakWidth, coverage);
        }
      }
    }
  }

  /** Null if the channel has no value in the period. */
  @Nullable Total total(String name, ChannelKind kind, Steps steps, Period period) {
    long split = Math.min(period.end(), Math.max(period.first(), steps.firstAhead()));
    Steps.Tally read = steps.tally(period.first(), split);
    Steps.Tally ahead = steps.tally(split, period.end());
    if (read.count() + ahead.count() == 0) {
      return null;
    }
    double sumWidth = steps.sumWidth(split, period.end());
    double peakWidth = ahead.count() == 0 ? 0 : steps.peakWidth(split, period.end());
    double end = (double) period.to().getEpochSecond();
    int band = ahead.count() == 0 ? 0 : period.band();
    if (ahead.count() > 0
        && waiting.stream().noneMatch(old -> old.end == end && old.band == band)) {
      waiting.add(
          new Waiting(
              end, band, (int) ahead.count(), ahead.sum(), sumWidth, ahead.peak(), peakWidth));
    }
    boolean isLong =
        -period.first() >= History.EXACT - 4 && period.from().getEpochSecond() == peakSince;
    double readPeak = isLong ? Math.max(peak, read.peak()) : read.peak();
    double highest = Math.max(readPeak, ahead.peak());
    double floor = kind.type() == ChannelKind.Type.COUNTER ? 0 : kind.min();
    double ceiling =
        kind.type() == ChannelKind.Type.COUNTER ? Double.POSITIVE_INFINITY : kind.max();

    // A step with no reading counts as the mean of the others, and may be as any of them.
    double all = (double) (period.end() - period.first());
    double lacking = all - (double) (read.count() + ahead.count());
    double known = read.sum() + ahead.sum();
    double count = (double) ahead.count();
    Total.Estimate rest = around(ahead.sum(), sumWidth, 2 * band, count * floor, count * ceiling);
    Total.Estimate top = around(ahead.peak(), peakWidth, 2 * band + 1, floor, ceiling);
    double lower = read.sum() + lacking * Math.min(read.least(), ahead.least()) + rest.lower();
    double upper = read.sum() + lacking * highest + rest.upper();
    double sum = known + lacking * known / (all - lacking);
    return new Total(
        name,
        period.from(),
        period.to(),
        new Total.Estimate(sum, lower, upper),
        new Total.Estimate(sum / all, lower / all, upper / all),
        new Total.Estimate(
            highest, Math.max(readPeak, top.lower()), Math.max(readPeak, top.upper())));
  }

  /** The interval of a forecast whose steps gave this width, within limits. */
  private Total.Estimate around(double value, double width, int cell, double least, double most) {
    return new Total.Estimate(
        value,
        within(value + width * errors.bound(cell, -1), least, value),
        within(value + width * errors.bound(cell, 1), value, most));
  }

  /** A limit that is NaN is none. */
  private static double within(double value, double least, double most) {
    return value > most ? most : value < least ? Math.min(least, most) : value;
  }
}
