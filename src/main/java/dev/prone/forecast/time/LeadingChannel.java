package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.Arrays;

/** Follows the channel that reports most often, for its step and for signs that it needs a grid. */
final class LeadingChannel {
  private static final double RATE = 1.0 / 64;

  /** Another channel takes the lead once it reports this many times as often. */
  private static final double OVERTAKES = 1.3;

  /** Fewer signs than this, in so many steps, are accidents. */
  private static final int SIGNS = 4;

  private static final int STEPS = 64;

  /** A move of up to this many times the smallest recent one is a single notch of the sensor. */
  private static final double NOTCH = 1.5;

  /** By channel, the share of readings that hold it. */
  private double[] presence = {};

  private int leader;
  private SamplingStep sampling = SamplingStep.ofBursts();
  private double time = Double.NaN;
  private double value = Double.NaN;
  private double valueBefore = Double.NaN;
  private double notch = Double.POSITIVE_INFINITY;
  private boolean othersSpoke;

  /** Until which step each of the latest that held several readings counts, the newest first. */
  private long[] crowded = new long[SIGNS];

  // A bit for each of its last 64 reports.
  private long waitedForChange;
  private long spokeAnyway;
  private long returned;

  /** Takes a reading, and tells whether it ended an interval of this channel. */
  boolean add(double[] values, double now, boolean continues) {
    choose(values);
    time = continues ? time : Double.NaN;
    if (Double.isNaN(values[leader])) {
      othersSpoke = true;
      return false;
    }
    boolean reported = now > time;
    if (reported) {
      report(now - time, Math.abs(values[leader] - value));
    }
    time = now;
    returned = (returned << 1) | (values[leader] == valueBefore ? 1 : 0);
    valueBefore = value;
    value = values[leader];
    othersSpoke = false;
    return reported;
  }

  private void choose(double[] values) {
    if (presence.length < values.length) {
      presence = Arrays.copyOf(presence, values.length);
    }
    int most = leader;
    for (int c = 0; c < values.length; c++) {
      presence[c] += RATE * ((Double.isNaN(values[c]) ? Float.MIN_NORMAL : 1) - presence[c]);
      most = presence[c] > presence[most] ? c : most;
    }
    // While shares are still small, the channel that spoke last would always lead.
    if (presence[most] > OVERTAKES * presence[leader] + 2 * RATE) {
      leader = most;
      sampling = SamplingStep.ofBursts();
      time = Double.NaN;
      notch = Double.POSITIVE_INFINITY;
      crowded = new long[SIGNS];
      waitedForChange = spokeAnyway = 0;
    }
  }

  private void report(double interval, double move) {
    boolean burst = sampling.addPause(interval);
    if (burst || (othersSpoke && interval < Timeline.JITTER * sampling.step())) {
      System.arraycopy(crowded, 0, crowded, 1, SIGNS - 1);
      crowded[0] = sampling.count() + STEPS;
    }
    boolean waited = interval > 1.25 * sampling.step();
    notch = move > 0 ? Math.min(move, notch * (1 + RATE / 4)) : notch;
    boolean oneNotch = move > 0 && move <= NOTCH * notch;
    waitedForChange = (waitedForChange << 1) | (waited && oneNotch && !othersSpoke ? 1 : 0);
    spokeAnyway = (spokeAnyway << 1) | (move == 0 || (waited && !oneNotch) ? 1 : 0);
  }

  SamplingStep sampling() {
    return sampling;
  }

  /** Whether readings come between its steps: in bursts, of other channels, or at no beat. */
  boolean isUneven() {
    return sampling.count() < crowded[SIGNS - 1] || sampling.stumbles() >= SIGNS;
  }

  /** Whether it has lately only gone back and forth between two values. */
  boolean toggles() {
    return (returned & 0x3F) == 0x3F;
  }

  /** Whether it never repeats a value, and has moved by just one notch after each long wait. */
  boolean speaksOnChange() {
    return Long.bitCount(waitedForChange) >= SIGNS + 4 * Long.bitCount(spokeAnyway);
  }

  State save() {
    return new State()
        .put("presence", presence)
        .put("leader", leader)
        .put("time", time)
        .put("value", value)
        .put("notch", notch)
        .put("valueBefore", valueBefore)
        .put("returned", returned)
        .put("othersSpoke", othersSpoke)
        .put("crowded", crowded)
        .put("waitedForChange", waitedForChange)
        .put("spokeAnyway", spokeAnyway)
        .put("sampling", sampling.save());
  }

  static LeadingChannel restore(State state) {
    LeadingChannel restored = new LeadingChannel();
    restored.presence = state.getDoubles("presence");
    restored.leader = state.getInt("leader");
    restored.time = state.getDouble("time");
    restored.value = state.getDouble("value");
    restored.valueBefore = state.getDouble("valueBefore");
    restored.returned = state.getLong("returned");
    restored.notch = state.getDouble("notch");
    restored.othersSpoke = state.getBoolean("othersSpoke");
    restored.crowded = state.getLongs("crowded");
    restored.waitedForChange = state.getLong("waitedForChange");
    restored.spokeAnyway = state.getLong("spokeAnyway");
    restored.sampling = SamplingStep.restore(state.getChild("sampling"));
    return restored;
  }
}
