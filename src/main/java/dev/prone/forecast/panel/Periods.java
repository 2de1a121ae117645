package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Keeps a channel's long past, and finds the periods of its cycles in it. All is in steps. */
final class Periods {
  private static final double DAYS_A_YEAR = 365.2425;

  /** A day or a week at the usual sampling steps, for streams that carry no date. */
  private static final double[] USUAL = {
    24, 48, 96, 144, 168, 288, 336, 672, 720, 1008, 1440, 2016, 2880, 8640, 10080, 17280, 86400
  };

  /** A coarse level with less of the finest one's spread than this holds only aliases. */
  private static final double FAINT = 0.03;

  /** A week or a year that has shown gives way to no other period for so many of its cycles. */
  private static final int KEPT_CYCLES = 8;

  private MultiscaleHistory history = new MultiscaleHistory();

  /** For each level of the history, the periods that only it is long enough to show. */
  private double[][] found = {};

  private double finestSpread;
  private double keptUntil;
  private double day;
  private double shorter;
  private double longer;

  /** Takes the next value, and the steps in a day, or 0 if they are not known. */
  void add(double value, double stepsPerDay) {
    history.add(value);
    boolean changed = Math.abs(stepsPerDay - day) > 1e-3 * stepsPerDay;
    if (changed) {
      found = converted(1, stepsPerDay);
      day = stepsPerDay;
    }
    for (int level = 0; level < MultiscaleHistory.LEVELS; level++) {
      if (history.count() % MultiscaleHistory.span(level) == 0 && isDue(level)) {
        search(level);
        changed = true;
      }
    }
    if (changed) {
      choose();
    }
  }

  private boolean isDue(int level) {
    long entries = history.entries(level);
    long every = Math.max(32, Math.min(MultiscaleHistory.LENGTH, Long.highestOneBit(entries) / 4));
    return entries % every == 0 && (level == 0 || entries >= MultiscaleHistory.LENGTH / 4);
  }

  private void search(int level) {
    PeriodSearch search = new PeriodSearch(history.level(level));
    finestSpread = level == 0 ? search.spread() : finestSpread;
    double shortest =
        level == 0 ? 0 : 0.9 * MultiscaleHistory.LENGTH / PeriodSearch.FEWEST_CYCLES / 4;
    while (found.length <= level) {
      found = Arrays.copyOf(found, found.length + 1);
      found[found.length - 1] = new double[0];
    }
    int span = MultiscaleHistory.span(level);
    found[level] =
        Arrays.stream(search.periods())
            .filter(period -> period >= shortest && search.spread() >= FAINT * finestSpread)
            .map(period -> rounded(period * span, span))
            .toArray();
  }

  private double rounded(double period, int span) {
    for (double calendar : new double[] {day, 7 * day, year()}) {
      // An outage or a holiday can bend the estimate of a period that is well known.
      double tolerance = found().contains(calendar) ? 0.15 : 0.04;
      if (Math.abs(period - calendar) < tolerance * calendar) {
        return calendar;
      }
    }
    for (double usual : USUAL) {
      if (day == 0 && Math.abs(period - usual) < 0.006 * usual) {
        return usual;
      }
    }
    // The more cycles there are, the better a period is known, and the more a wrong one blurs.
    double cycles = Math.min(history.count(), (long) MultiscaleHistory.LENGTH * span) / period;
    double tolerance = span * Math.max(0.02, Math.min(0.06, 0.4 / cycles));
    return Math.abs(period - Math.rint(period)) < tolerance ? Math.rint(period) : period;
  }

  /** The periods that the data show, shortest first. */
  List<Double> found() {
    double[] all = Arrays.stream(found).flatMapToDouble(DoubleStream::of).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > 1.1 * all[i - 1])
        .mapToObj(i -> all[i])
        .toList();
  }

  /** Months and quarters are of uneven length, but a year has a whole number of them. */
  private double year() {
    return day < 0.1 ? Math.rint(DAYS_A_YEAR * day) : DAYS_A_YEAR * day;
  }

  /** Where the data show fewer than two cycles, the calendar is a guess that costs nothing. */
  private void choose() {
    List<Double> periods = found();
    double[] calendar = DoubleStream.of(day, 7 * day, year()).filter(steps -> steps >= 2).toArray();
    double first = calendar.length > 0 ? calendar[0] : 0;
    double longest = periods.isEmpty() ? first : periods.get(periods.size() - 1);
    double other = first > 0 ? first : 7 * longest;
    if (calendar.length > 1 && periods.contains(calendar[1])) {
      keptUntil = history.count() + KEPT_CYCLES * calendar[1];
    }
    if (calendar.length > 1 && (longest == first || history.count() < keptUntil)) {
      longest = calendar[1];
    } else if (periods.size() > 1 && !periods.contains(first)) {
      other = periods.get(periods.size() - 2);
    }
    // With nothing else to go by, a cycle that has paused is kept in mind.
    if (longest > 0) {
      shorter = Math.min(longest, other);
      longer = Math.max(longest, other);
    }
  }

  /** The periods to forecast by: 0 if there are none, and the same twice if there is but one. */
  double shorter() {
    return shorter;
  }

  double longer() {
    return longer;
  }

  /** The days in a period that follows the clock or the calendar, and 0 for any other. */
  double days(double period) {
    for (double days : new double[] {1, 7, DAYS_A_YEAR}) {
      if (period > 0 && period == days * day) {
        return days;
      }
    }
    return 0;
  }

  MultiscaleHistory history() {
    return history;
  }

  /** The periods found, for steps this many times as long. The calendar's stay the calendar's. */
  private double[][] converted(double ratio, double stepsPerDay) {
    DoubleUnaryOperator converted =
        period -> days(period) > 0 && stepsPerDay > 0 ? days(period) * stepsPerDay : period / ratio;
    return Arrays.stream(found)
        .map(level -> Arrays.stream(level).map(converted).toArray())
        .toArray(double[][]::new);
  }

  /** Goes on at another sampling rate. */
  void resample(SamplingRate.Change change, double stepsPerDay) {
    double ratio = change.ratio();
    history = history.resampled(change);
    double[][] before = converted(ratio, stepsPerDay);
    found = new double[MultiscaleHistory.LEVELS][0];
    for (double period : Arrays.stream(before).flatMapToDouble(DoubleStream::of).toArray()) {
      int level = MultiscaleHistory.levelFor(PeriodSearch.FEWEST_CYCLES * period);
      if (period >= 2) {
        found[level] =
            DoubleStream.concat(Arrays.stream(found[level]), DoubleStream.of(period)).toArray();
      }
    }
    keptUntil /= ratio;
    shorter = 0;
    longer = 0;
    day = stepsPerDay;
    choose();
  }

  /** Fills a gap with as many likely values as keep the cycles in phase. */
  void skip(long steps) {
    double cycle = history.count() > longer ? longer : history.count() > shorter ? shorter : 0;
    long fill = cycle > 0 ? Math.round(steps % cycle) : steps <= history.count() ? steps : 0;
    boolean seen = shorter > 0 && history.reach(MultiscaleHistory.levelFor(shorter)) > shorter;
    double back = seen ? shorter - 1 : 0;
    for (long i = 0; i < Math.min(fill, 1 << 20); i++) {
      history.add(history.value(MultiscaleHistory.levelFor(back), back));
    }
  }

  long bytes() {
    return 200 + history.bytes();
  }

  State save() {
    return new State()
        .put("archive", history.save())
        .put("found", found)
        .put("finestSpread", finestSpread)
        .put("keptUntil", keptUntil)
        .put("day", day)
        .put("shorter", shorter)
        .put("longer", longer);
  }

  static Periods restore(State state) {
    Periods periods = new Periods();
    periods.history = MultiscaleHistory.restore(state.getChild("archive"));
    periods.found = state.getRows("found");
    periods.finestSpread = state.getDouble("finestSpread");
    periods.keptUntil = state.getDouble("keptUntil");
    periods.day = state.getDouble("day");
    periods.shorter = state.getDouble("shorter");
    periods.longer = state.getDouble("longer");
    return periods;
  }
}
