package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One channel's cycles, and what it did at the same point of earlier ones. */
final class Seasons {
  /** The last short cycle, the mean of the latest short cycles, and that of the long ones. */
  static final int PROFILES = 3;

  static final int SHORT = 1;
  static final int LONG = 2;

  /** A profile begins this many steps before the present. */
  static final int BEFORE = 1;

  private static final int SHORT_CYCLES = 14;
  private static final int LONG_CYCLES = 6;

  /** A day or a week at the usual sampling steps, for streams that carry no date. */
  private static final double[] USUAL = {
    24, 48, 96, 144, 168, 288, 336, 672, 720, 1008, 1440, 2016, 2880, 8640, 10080, 17280, 86400
  };

  /** A coarse level with less of the finest one's spread than this holds only aliases. */
  private static final double FAINT = 0.03;

  private MultiscaleHistory history = new MultiscaleHistory();

  /** For each level of the history, the periods that only it is long enough to show. */
  private double[][] found = {};

  /** The sum of the shifts of level, which the history leaves out. */
  private double shifted;

  private double finestSpread;
  private double day;
  private double shorter;
  private double longer;

  /** Takes the next value, and the steps in a day, or 0 if they are not known. */
  void add(double value, double stepsPerDay) {
    history.add(value - shifted);
    boolean changed = Math.abs(stepsPerDay - day) > 1e-3 * stepsPerDay;
    day = changed ? stepsPerDay : day;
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
    for (double calendar : new double[] {day, 7 * day}) {
      if (Math.abs(period - calendar) < 0.04 * calendar) {
        return calendar;
      }
    }
    for (double usual : USUAL) {
      if (day == 0 && Math.abs(period - usual) < 0.006 * usual) {
        return usual;
      }
    }
    return Math.abs(period - Math.rint(period)) < 0.06 * span ? Math.rint(period) : period;
  }

  /** The periods that the data show, shortest first. */
  List<Double> periods() {
    double[] all = Arrays.stream(found).flatMapToDouble(DoubleStream::of).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > 1.1 * all[i - 1])
        .mapToObj(i -> all[i])
        .toList();
  }

  /** Where the data show fewer than two cycles, the calendar is a guess that costs nothing. */
  private void choose() {
    List<Double> periods = periods();
    double calendar = day >= 2 ? day : 7 * day >= 2 ? 7 * day : 0;
    double longest = periods.isEmpty() ? calendar : periods.get(periods.size() - 1);
    double other = calendar > 0 ? calendar : 7 * longest;
    if (longest == calendar) {
      other = 7 * calendar;
    } else if (periods.size() > 1 && !periods.contains(calendar)) {
      other = periods.get(periods.size() - 2);
    }
    // With nothing else to go by, a cycle that has paused is kept in mind.
    if (longest > 0) {
      shorter = Math.min(longest, other);
      longer = Math.max(longest, other);
    }
  }

  /** Takes note of a jump that will not come again in later cycles. */
  void shift(double jump) {
    shifted += jump;
  }

  /** Fills a gap with as many likely values as keep the cycles in phase. */
  void skip(long steps) {
    double cycle = history.count() > longer ? longer : history.count() > shorter ? shorter : 0;
    long fill = cycle > 0 ? Math.round(steps % cycle) : steps <= history.count() ? steps : 0;
    double back =
        shorter > 0 && cycles(MultiscaleHistory.levelFor(shorter), shorter) > 0 ? shorter - 1 : 0;
    double[] value = new double[1];
    for (long i = 0; i < Math.min(fill, 1 << 20); i++) {
      value[0] = 0;
      history.addTo(value, 0, 1, MultiscaleHistory.levelFor(back), back);
      history.add(value[0]);
    }
  }

  private int cycles(int level, double period) {
    return (int) ((history.reach(level) - BEFORE) / period);
  }

  /**
   * Each profile from {@link #BEFORE} steps ago to this many ahead. One whose cycle has not yet
   * been seen whole is all zeros.
   */
  double[][] profiles(int steps) {
    return new double[][] {
      profile(shorter, 1, steps),
      profile(shorter, SHORT_CYCLES, steps),
      profile(longer, LONG_CYCLES, steps)
    };
  }

  private double[] profile(double period, int mostCycles, int steps) {
    double[] profile = new double[BEFORE + 1 + steps];
    int level = MultiscaleHistory.levelFor(Math.min(mostCycles, 3) * period + BEFORE);
    int cycles = period == 0 ? 0 : Math.min(mostCycles, cycles(level, period));
    if (cycles <= 0) {
      return profile;
    }
    // Past one period the profile repeats itself, raised by what the channel gained in a cycle.
    double[] gain = new double[2];
    if (steps > period) {
      history.addTo(gain, 0, 1, level, 0);
      history.addTo(gain, 1, 2, level, cycles * period);
    }
    for (int from = 0, lap = 0; from < profile.length; lap++) {
      int to = (int) Math.min(profile.length, BEFORE + 1 + (lap + 1) * period);
      Arrays.fill(profile, from, to, lap * (gain[0] - gain[1]));
      for (int cycle = 1; cycle <= cycles; cycle++) {
        history.addTo(profile, from, to, level, (cycle + lap) * period + BEFORE - from);
      }
      from = to;
    }
    for (int i = 0; i < profile.length; i++) {
      profile[i] /= cycles;
    }
    return profile;
  }

  long bytes() {
    return 200 + history.bytes();
  }

  State save() {
    return new State()
        .put("archive", history.save())
        .put("found", found)
        .put("shifted", shifted)
        .put("finestSpread", finestSpread)
        .put("day", day)
        .put("shorter", shorter)
        .put("longer", longer);
  }

  static Seasons restore(State state) {
    Seasons seasons = new Seasons();
    seasons.history = MultiscaleHistory.restore(state.getChild("archive"));
    seasons.found = state.getRows("found");
    seasons.shifted = state.getDouble("shifted");
    seasons.finestSpread = state.getDouble("finestSpread");
    seasons.day = state.getDouble("day");
    seasons.shorter = state.getDouble("shorter");
    seasons.longer = state.getDouble("longer");
    return seasons;
  }
}
