package dev.prone.forecast.time;

import java.util.Arrays;

/**
 * A stream's one estimate of its step, from the intervals of the channel that reports most often.
 * It also tells when readings are no even steps and need a grid: when they come in bursts, on
 * change, or for each channel at its own moment.
 */
final class SamplingStep {
  private static final double RATE = 1.0 / 64;

  /** Steps, or channels' rates, that differ by less than this factor are the same. */
  private static final double DIFFERENT = 1.3;

  /** An uneven sender may drift by this factor before its grid follows. */
  private static final double UNEVEN_DRIFT = 6;

  /** Fewer signs than this, among the last 64 intervals, are accidents. */
  private static final int SIGNS = 4;

  /** The intervals that it takes to change a grid, and to give up one, or a step no longer seen. */
  private static final int PATIENCE = 64;

  private static final int LONG_PATIENCE = 256;

  /** So many equal intervals in a row are a new rate, since readings go missing at random. */
  private static final int NEW_RATE = 16;

  /** The most long intervals that older readings can explain ahead of time. */
  private static final int MAX_EXCUSED = 4096;

  /** A move of up to this many times the smallest recent one is a single notch of the sensor. */
  private static final double NOTCH = 1.5;

  /** A switch tells its whole swing with each reading, which takes a finer step to follow. */
  private static final double STEPS_PER_SWITCH = 4;

  /** A step this near to a round time is that time. */
  private static final double ROUNDING = 0.03;

  /** In seconds; each divides a day. */
  private static final double[] ROUND = {
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };

  private Intervals intervals = new Intervals();
  private double step = Double.NaN;
  private boolean grid;
  private int disagreed;

  /** The last step that was steady, and the intervals and the time since one was of its length. */
  private double beat = Double.NaN;

  private int offBeat;
  private double sinceBeat;

  /** So many more long intervals will be put down to readings that are yet to come. */
  private int excused;

  /** How many older readings in a row lay at a whole fraction of the usual interval. */
  private int dividing;

  /** By channel, the share of readings that hold it. */
  private double[] presence = {};

  private int leader;

  /** From the leader's latest reading to the stream's; NaN after a break. */
  private double sinceLeader = Double.NaN;

  private double value = Double.NaN;
  private double valueBefore = Double.NaN;
  private double notch = Double.POSITIVE_INFINITY;
  private boolean othersSpoke;

  /**
   * Until which interval each of the latest that held several readings counts, the newest first.
   */
  private long[] crowded = new long[SIGNS];

  // A bit for each of the leader's last 64 intervals.
  private long waitedForChange;
  private long spokeAnyway;
  private long returned;

  /** NaN until known. */
  double step() {
    return step;
  }

  boolean needsGrid() {
    return grid;
  }

  /** How long the sender is in the habit of keeping silent. */
  double usualSilence() {
    return intervals.longest();
  }

  /** Takes an interval of a stream in which every reading counts alike, and no grid is found. */
  void add(double interval) {
    grid = false;
    if (interval > 0) {
      intervals.add(interval);
      step = intervals.usual();
    }
  }

  /**
   * Takes a reading that is the newest of its channels.
   *
   * @param interval after the stream's newest, and so negative if its sender lags; NaN at a break
   */
  void add(double[] values, double interval, boolean dated) {
    chooseLeader(values);
    if (Double.isNaN(values[leader])) {
      sinceLeader += Math.max(0, interval);
      othersSpoke = true;
      return;
    }
    double own = sinceLeader + interval;
    boolean burst = own > 0 && note(own, Math.abs(values[leader] - value));
    sinceLeader = interval < 0 ? -interval : 0;
    returned = (returned << 1) | (values[leader] == valueBefore ? 1 : 0);
    valueBefore = value;
    value = values[leader];
    othersSpoke = false;
    if (own > 0) {
      decide(burst, dated);
      followBeat(own);
    }
  }

  private void chooseLeader(double[] values) {
    presence = presence.length < values.length ? Arrays.copyOf(presence, values.length) : presence;
    int most = leader;
    for (int c = 0; c < values.length; c++) {
      presence[c] += RATE * ((Double.isNaN(values[c]) ? Float.MIN_NORMAL : 1) - presence[c]);
      most = presence[c] > presence[most] ? c : most;
    }
    // While shares are still small, the channel that spoke last would always lead.
    if (presence[most] > DIFFERENT * presence[leader] + 2 * RATE) {
      leader = most;
      intervals = new Intervals();
      sinceLeader = Double.NaN;
      notch = Double.POSITIVE_INFINITY;
      crowded = new long[SIGNS];
      waitedForChange = spokeAnyway = 0;
    }
  }

  /** Gathers the signs that an interval gives, and tells whether it ended a burst. */
  private boolean note(double interval, double move) {
    boolean burst = intervals.addPause(interval);
    double usual = intervals.usual();
    if (burst || (othersSpoke && interval < Resampler.JITTER * usual)) {
      System.arraycopy(crowded, 0, crowded, 1, SIGNS - 1);
      crowded[0] = intervals.count() + Long.SIZE;
    }
    boolean waited = interval > 1.25 * usual;
    notch = move > 0 ? Math.min(move, notch * (1 + RATE / 4)) : notch;
    boolean oneNotch = move > 0 && move <= NOTCH * notch;
    waitedForChange = (waitedForChange << 1) | (waited && oneNotch && !othersSpoke ? 1 : 0);
    spokeAnyway = (spokeAnyway << 1) | (move == 0 || (waited && !oneNotch) ? 1 : 0);
    return burst;
  }

  private void decide(boolean burst, boolean dated) {
    double usual = intervals.usual();
    // Daily readings that skip weekends are for the calendar.
    boolean onChange =
        Long.bitCount(waitedForChange) >= SIGNS + 4 * Long.bitCount(spokeAnyway)
            && !(dated && CalendarStep.suits(usual));
    if (!onChange && usual > DIFFERENT * step && readingsAreMissing()) {
      return;
    }
    if (!onChange && !isCrowded() && intervals.stumbles() < SIGNS) {
      grid = grid && !hasDrifted(usual, DIFFERENT, LONG_PATIENCE);
      step = grid || (burst && intervals.count() == 1) ? step : usual;
      return;
    }
    boolean steady = !onChange && intervals.areSteady(Intervals.WINDOW);
    boolean toggles = !steady && (returned & 0x3F) == 0x3F;
    double round = roundedDown(usual / (toggles ? STEPS_PER_SWITCH : 1), dated);
    double wanted = steady && round <= (1 - ROUNDING) * usual ? usual : round;
    if (!grid || hasDrifted(wanted, steady ? DIFFERENT : UNEVEN_DRIFT, PATIENCE)) {
      grid = true;
      step = wanted;
    }
  }

  private boolean isCrowded() {
    return intervals.count() < crowded[SIGNS - 1];
  }

  /** Whether long intervals are whole steps whose readings are lost, or have yet to come. */
  private boolean readingsAreMissing() {
    return intervals.areMultiplesOf(step)
        && (excused > 0
            || (isNear(step, beat) && offBeat < LONG_PATIENCE && !intervals.areSteady(NEW_RATE)));
  }

  private boolean hasDrifted(double seen, double factor, int patience) {
    disagreed = seen > factor * step || step > factor * seen ? disagreed + 1 : 0;
    boolean drifted = disagreed >= patience;
    disagreed = drifted ? 0 : disagreed;
    return drifted;
  }

  private void followBeat(double interval) {
    boolean settled =
        isNear(step, beat)
            || (!(offBeat < MAX_EXCUSED && step > beat)
                && intervals.count() >= Intervals.WINDOW
                && intervals.areSteady(Intervals.WINDOW));
    boolean onBeat = settled && isNear(interval, step);
    beat = onBeat ? step : beat;
    offBeat = onBeat ? 0 : Math.min(offBeat + 1, MAX_EXCUSED);
    sinceBeat = onBeat ? 0 : sinceBeat + interval;
    excused = Math.max(0, excused - 1);
  }

  /**
   * Takes a reading that is so much older than the newest, and may show that the step is shorter.
   */
  void addOlder(double[] values, double age) {
    if (leader >= values.length || Double.isNaN(values[leader])) {
      return;
    }
    double own = age - sinceLeader;
    double off = Math.abs(Math.IEEEremainder(own, intervals.usual()));
    double parts = intervals.usual() / off;
    boolean divides =
        Math.abs(parts - Math.rint(parts)) < 1e-6
            && parts <= PATIENCE
            && own < intervals.usual() * (double) intervals.count();
    dividing =
        divides && !grid && intervals.areSteady(Intervals.WINDOW) && isNear(step, intervals.usual())
            ? dividing + 1
            : 0;
    // Readings between the long intervals show that those were no new rate, or never the step.
    if (dividing >= SIGNS && !(beat <= off)) {
      beat = off;
      sinceBeat = intervals.usual() * (double) intervals.count();
    }
    if (own < sinceBeat && off > beat / 2) {
      step = beat;
      excused = Math.min(excused + SIGNS, MAX_EXCUSED);
    }
    if (intervals.split(own)
        && DIFFERENT * intervals.usual() < step
        && intervals.areSteady(Intervals.WINDOW)) {
      step = intervals.usual();
      grid = isCrowded();
    }
  }

  private static boolean isNear(double interval, double other) {
    return Math.abs(interval - other) <= Intervals.ON_BEAT * other;
  }

  private static double roundedDown(double usual, boolean dated) {
    double interval = (1 + ROUNDING) * usual;
    if (dated && interval >= ROUND[0]) {
      double day = ROUND[ROUND.length - 1];
      return interval >= day
          ? day * Math.floor(interval / day)
          : Arrays.stream(ROUND).filter(round -> round <= interval).max().orElseThrow();
    }
    double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(interval)));
    return unit * (interval >= 5 * unit ? 5 : interval >= 2 * unit ? 2 : 1);
  }
}
