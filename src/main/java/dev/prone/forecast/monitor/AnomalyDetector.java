package dev.prone.forecast.monitor;

import dev.prone.forecast.AlertRule;
import dev.prone.forecast.monitor.EwmaChart.Terms;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rates each of one channel's readings by the {@link EwmaChart}s of its signals. The highest ratio
 * is drawn towards the second, since one alone is often chance.
 */
@SuppressWarnings("EnumOrdinal") // Signals index the charts.
final class AnomalyDetector {
  // What rounding could explain: of the usual move, and of the smallest.
  private static final double NEGLIGIBLE = 0.05;
  private static final double NOTCH = 0.35;

  /** Unless a rule says otherwise, a change by less than this share of the range is none. */
  private static final double TINY = 0.03;

  /** A move makes a chart so many values older. */
  private static final double AGE_PER_MOVE = 2;

  // The weight of the second ratio, and the least part of the first that it counts as.
  private static final double SECOND_WEIGHT = 0.4;
  private static final double LEAST_SECOND = 0.33;

  /** In usual moves, the most that the echo of an error counts for. */
  private static final double ECHO = 4;

  /**
   * In mean departures, the most that one counts for in the profile, lest it come back tomorrow.
   */
  private static final double PROFILE_CLIP = 4;

  /** Below every threshold. */
  private static final double HARMLESS = 0.8;

  // Of many channels, one passes a limit more often. For each e-fold of them a ratio is divided by
  // so much more: a level's that wanders, and any other. A steady level's mean is Gaussian, and so
  // has room enough.
  private static final double CROWDING_OF_LEVELS = 0.6;
  private static final double CROWDING = 0.4;

  /** A time of day is judged once it has come so often. */
  private static final int FIRST_VISITS = 2;

  /** A channel follows the clock if its profile leaves less than this part of its spread. */
  private static final double FOLLOWS = 0.7;

  // In readings: the span of the recent errors, and the most usual ones that an error counts for.
  private static final double RECENT = 16;
  private static final double MAX_ERROR = 200;

  /**
   * One reading of a channel.
   *
   * @param value for a counter, its rise in a step; NaN for an angle, which has no range
   * @param error of the forecast made at the reading before; NaN if unknown
   * @param byPeers what other channels make of the value; NaN if nothing
   * @param resting whether the channel has held its value for longer than it usually does
   * @param time in seconds since the epoch, or NaN
   */
  record Observation(double value, double error, double byPeers, boolean resting, double time) {}

  private final EwmaChart[] charts =
      Signal.ALL.stream().map(EwmaChart::new).toArray(EwmaChart[]::new);

  /** Null with no dates. */
  private @Nullable TimeProfile profile;

  // Sums of distances from the profile, and from the channel's mean.
  private double fromProfile;
  private double fromMean;

  private double previous = Double.NaN;
  private double smallestMove = Double.POSITIVE_INFINITY;
  private double recentErrors;
  private double lastError;

  /** Of the latest reading. */
  private transient Signal leading = Signal.ERROR;

  EwmaChart chart(Signal signal) {
    return charts[signal.ordinal()];
  }

  /** Takes each value, also before the channel has a usual move. */
  void see(double value) {
    double move = Math.abs(value - previous);
    smallestMove = move > 0 && move < smallestMove ? move : smallestMove;
    previous = Double.isNaN(value) ? previous : value;
  }

  /**
   * Learns from a reading of a channel that has moved, and returns its ratio.
   *
   * @param logChannels the logarithm of the stream's channels
   */
  double add(Observation now, Motion motion, WeekClock clock, AlertRule given, double logChannels) {
    boolean wild = motion.isWild(motion.move(), 1);
    if (wild && (chart(Signal.LEVEL).isLearning() && !Double.isNaN(now.value))) {
      forgetValues();
    }
    if (wild && chart(Signal.ERROR).isLearning()) {
      // With nothing yet to clip it by, a glitch would set the scale.
      restart(Signal.ERROR, Signal.ACTIVITY);
      return 0;
    }
    double least =
        Math.max(NEGLIGIBLE * motion.usual(), NOTCH * Math.min(smallestMove, motion.usual()));
    AlertRule rule =
        given.minChange() >= 0
            ? given
            : new AlertRule(TINY * chart(Signal.LEVEL).range(), given.direction());
    Terms terms = new Terms(least, rule, AGE_PER_MOVE * motion.moves(), now.time);
    for (EwmaChart chart : charts) {
      chart.dismiss();
    }
    if (!Double.isNaN(now.error)) {
      addError(now.error, motion, terms);
      addMove(motion, given, terms);
    }
    if (!Double.isNaN(now.value)) {
      chart(Signal.LEVEL).add(now.value, Double.NaN, terms);
      addToProfile(now.value, wild, motion, clock, terms);
    }
    if (!Double.isNaN(now.value - now.byPeers)) {
      chart(Signal.PEERS).add(now.value - now.byPeers, Double.NaN, terms);
    }
    if (now.resting) {
      // Standing still is for the stuck detector, unless the channel should be doing something.
      chart(Signal.LEVEL).dismiss();
      chart(Signal.ACTIVITY).dismiss();
    }
    double ratio = combine(logChannels);
    if (wild || !isExcused(now.value, clock)) {
      return ratio;
    }
    chart(Signal.ERROR).accept(terms);
    chart(Signal.ACTIVITY).accept(terms);
    chart(Signal.LEVEL).accept(terms);
    return Math.min(ratio, HARMLESS);
  }

  private void addError(double error, Motion motion, Terms terms) {
    EwmaChart errors = chart(Signal.ERROR);
    double relative =
        errors.count() == 0 ? 1 : Math.abs(error) / (errors.centre() + NEGLIGIBLE * motion.usual());
    recentErrors += (Math.min(relative, MAX_ERROR) - recentErrors) / RECENT + Double.MIN_NORMAL;
    // A smaller error after a large one, with no move to cause it, is only its echo.
    double size = Math.abs(error);
    errors.add(
        size < lastError ? Math.min(size, motion.move() + ECHO * motion.usual()) : size,
        error,
        terms);
    lastError = size;
  }

  /** More moves or fewer have no direction, and are as large as the larger of the two kinds. */
  private void addMove(Motion motion, AlertRule given, Terms terms) {
    EwmaChart activity = chart(Signal.ACTIVITY);
    double root = Math.sqrt(motion.move());
    double larger = Math.max(root, activity.centre());
    activity.add(
        root,
        larger * larger,
        new Terms(
            terms.least() / Math.sqrt(motion.usual()), terms.rule(), terms.age(), terms.time()));
    if (root == 0 || given.direction() != AlertRule.Direction.BOTH) {
      activity.dismiss();
    }
  }

  private void addToProfile(
      double value, boolean wild, Motion motion, WeekClock clock, Terms terms) {
    if (!clock.isDated()) {
      return;
    }
    double believed = plausibleValue();
    profile = profile == null ? new TimeProfile(believed, motion.usual()) : profile;
    profile.moveTo(clock.slot());
    double expected = profile.expected();
    if (profile.visits() == 0) {
      profile.add(wild ? believed : value);
      return;
    }
    fromProfile += Math.abs(believed - expected);
    fromMean += Math.abs(chart(Signal.LEVEL).believed());
    if (Math.abs(value - expected) < Math.abs(value - chart(Signal.LEVEL).centre()) / 2) {
      // It is far from the mean, but it always is at this time.
      chart(Signal.LEVEL).dismiss();
    }
    EwmaChart chart = chart(Signal.TIME);
    if (profile.visits() >= FIRST_VISITS) {
      chart.add(value - expected, Double.NaN, terms);
      double most = PROFILE_CLIP * (chart.size() + terms.least());
      profile.add(ErrorScale.clamp(value, expected - most, expected + most));
    } else {
      // What is quicker than the profile's slots departs from it every time.
      chart.add((wild ? believed : value) - expected, Double.NaN, terms);
      chart.dismiss();
      chart.acceptSudden(terms);
      profile.add(wild ? believed : value);
    }
  }

  /** Nothing tells what a first working day or a first weekend should be like. */
  private boolean isExcused(double value, WeekClock clock) {
    EwmaChart level = chart(Signal.LEVEL);
    return switch (clock.novelty()) {
      case NONE -> false;
      case FIRST_WORKING_DAY -> true;
      case FIRST_WEEKEND ->
          fromProfile < FOLLOWS * fromMean && Math.abs(value - level.centre()) < level.range();
    };
  }

  private double combine(double logChannels) {
    double first = 0;
    double second = 0;
    for (int s = 0; s < charts.length; s++) {
      second = Math.max(Math.max(second, charts[s].second()), Math.min(first, charts[s].highest()));
      if (charts[s].highest() > first) {
        first = charts[s].highest();
        leading = Signal.ALL.get(s);
      }
    }
    if (first < HARMLESS) {
      return first;
    }
    EwmaChart chart = chart(leading);
    double crowding =
        leading != Signal.LEVEL || chart.span().isSudden()
            ? CROWDING
            : chart.isSteady() ? 0 : CROWDING_OF_LEVELS;
    return first
        * StrictMath.pow(Math.max(second / first, LEAST_SECOND), SECOND_WEIGHT)
        / (1 + crowding * logChannels);
  }

  /** The signal with the highest ratio at the latest reading. */
  Signal leading() {
    return leading;
  }

  /** The last few errors over the usual one. */
  double recentErrors() {
    return recentErrors;
  }

  /** What is usual at the present time of day; NaN if that is not known. */
  double usualForTime() {
    return profile == null ? Double.NaN : profile.expected();
  }

  /** The latest value, but no further out than is plausible; NaN if there was none. */
  double plausibleValue() {
    EwmaChart level = chart(Signal.LEVEL);
    return level.count() == 0 ? Double.NaN : level.centre() + level.believed();
  }

  /** For when the values come to mean something else. */
  void forgetValues() {
    restart(Signal.LEVEL, Signal.TIME, Signal.PEERS);
    profile = null;
    fromProfile = fromMean = 0;
    previous = Double.NaN;
    smallestMove = Double.POSITIVE_INFINITY;
  }

  private void restart(Signal... signals) {
    Stream.of(signals).forEach(signal -> charts[signal.ordinal()] = new EwmaChart(signal));
  }

  /** Takes back what a stretch of time has made seem normal. */
  void forget(double from, double to, double step) {
    Arrays.stream(charts).forEach(chart -> chart.forget(from, to, step));
  }

  void shift(double jump) {
    chart(Signal.LEVEL).shift(jump);
    previous += jump;
    if (profile != null) {
      profile.shift(jump);
    }
  }
}
