package dev.prone.forecast.history;

import dev.prone.forecast.shared.Ablation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The periods that a series shows, and the two that it is forecast by. All is in steps. */
public final class Periods {
  /**
   * Each level searches so many means, which span four times as much as those of the one before.
   */
  private static final int WINDOW = 512;

  private static final int LEVELS = 7;

  /** A day or a week at the usual sampling steps, for streams that carry no date. */
  private static final double[] USUAL = {
    24, 48, 96, 144, 168, 288, 336, 672, 720, 1008, 1440, 2016, 2880, 8640, 10080, 17280, 86400
  };

  /** A coarse level with less of the finest one's spread than this holds only aliases. */
  private static final double FAINT = 0.03;

  /** A week or a year that has shown gives way to no other period for so many of its cycles. */
  private static final int KEPT_CYCLES = 8;

  /** For each level, the periods that only it is long enough to show. */
  private double[][] found = new double[LEVELS][0];

  private double finestSpread;
  private double keptUntil;
  private double day;
  private double shorter;
  private double longer;

  /** Searches the levels that are due at the series' present step. */
  public void update(Series series) {
    long steps = series.now() + 1;
    if (series.calendar().day() != day) {
      followCalendar(series.calendar().day());
      choose(series);
    }
    for (int level = 0; level < LEVELS && steps % span(level) == 0; level++) {
      long means = steps / span(level);
      if (means % Math.max(4, Math.min(WINDOW, Long.highestOneBit(means) / 4)) == 0) {
        search(series, level);
        choose(series);
      }
    }
  }

  /** A period that was a day stays one, when the step becomes better known. */
  private void followCalendar(double newDay) {
    double[] before = calendar();
    day = newDay;
    double[] after = calendar();
    for (double[] periods : found) {
      for (int i = 0; i < periods.length && before.length == after.length; i++) {
        int known = Arrays.binarySearch(before, periods[i]);
        periods[i] = known < 0 ? periods[i] : after[known];
      }
    }
  }

  /** Searches every level now. */
  public void searchAll(Series series) {
    day = series.calendar().day();
    IntStream.range(0, LEVELS).forEach(level -> search(series, level));
    choose(series);
  }

  private static long span(int level) {
    return 1L << (2 * level);
  }

  private void search(Series series, int level) {
    long span = span(level);
    if (series.now() + 1 < (level == 0 ? 8 : span * WINDOW / 4) || !Ablation.PERIOD_SEARCH.isOn()) {
      return;
    }
    double[] means = series.means(WINDOW, span);
    if (!bridgeGaps(means)) {
      return;
    }
    PeriodSearch search = new PeriodSearch(means);
    finestSpread = level == 0 ? search.spread() : finestSpread;
    double shortest = level == 0 ? 0 : 0.9 * WINDOW / PeriodSearch.FEWEST_CYCLES / 4;
    found[level] =
        Arrays.stream(search.periods())
            .filter(period -> period >= shortest && search.spread() >= FAINT * finestSpread)
            .map(period -> rounded(period * span, span, means.length / period))
            .toArray();
  }

  /** Holds values over gaps, and tells whether most were there. */
  private static boolean bridgeGaps(double[] means) {
    double held = Arrays.stream(means).filter(Double::isFinite).findFirst().orElse(0);
    int missing = 0;
    for (int i = 0; i < means.length; i++) {
      missing += Double.isNaN(means[i]) ? 1 : 0;
      held = Double.isNaN(means[i]) ? held : means[i];
      means[i] = held;
    }
    return 2 * missing < means.length;
  }

  private double[] calendar() {
    Calendar calendar = Calendar.steady(day);
    return DoubleStream.of(day, calendar.week(), calendar.year()).filter(p -> p >= 2).toArray();
  }

  private double rounded(double period, long span, double cycles) {
    for (double known : calendar()) {
      // An outage or a holiday can bend the estimate of a period that is well known.
      if (Math.abs(period - known) < (shown().contains(known) ? 0.15 : 0.04) * known) {
        return known;
      }
    }
    for (double usual : USUAL) {
      if (day == 0 && Math.abs(period - usual) < 0.006 * usual) {
        return usual;
      }
    }
    // The more cycles there are, the better a period is known, and the more a wrong one blurs.
    double tolerance = span * Math.max(0.02, 1.2 / cycles / Math.sqrt(cycles));
    return Math.abs(period - Math.rint(period)) < tolerance ? Math.rint(period) : period;
  }

  /** The periods that the data show, shortest first. */
  public List<Double> shown() {
    double[] all = Arrays.stream(found).flatMapToDouble(DoubleStream::of).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > 1.1 * all[i - 1])
        .mapToObj(i -> all[i])
        .toList();
  }

  /** Where the data show fewer than two cycles, the calendar is a guess that costs nothing. */
  private void choose(Series series) {
    List<Double> periods = shown();
    double[] calendar = calendar();
    double first = calendar.length > 0 ? calendar[0] : 0;
    double longest = periods.isEmpty() ? first : periods.get(periods.size() - 1);
    double other = first > 0 ? first : 7 * longest;
    if (calendar.length > 1 && periods.contains(calendar[1])) {
      keptUntil = series.now() + KEPT_CYCLES * calendar[1];
    }
    if (calendar.length > 1 && (longest == first || series.now() < keptUntil)) {
      longest = calendar[1];
    } else if (periods.size() > 1 && !periods.contains(first)) {
      other = periods.get(periods.size() - 2);
    }
    // With nothing else to go by, a cycle that has paused is kept in mind.
    if (longest > 0) {
      shorter = Math.min(longest, other);
      longer = longest == other ? 0 : Math.max(longest, other);
    }
  }

  /** 0 if there is no period to forecast by. */
  public double shorter() {
    return shorter;
  }

  /** 0 if there is no second one. */
  public double longer() {
    return longer;
  }

  /** The steps in a day, as the periods have it. */
  public double day() {
    return day;
  }
}
