package dev.prone.forecast.history;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One channel's past in bounded memory, a value for each step. The latest values are kept as they
 * are. Older ones become means of 4, then of 16 and so on, and the oldest are forgotten.
 *
 * <p>Steps are indexed from 0. One that has no value is NaN. A recent one may instead hold a
 * stand-in for a value that was missing or bad, and is then marked as not observed.
 */
public final class History {
  /** So many of the latest values are kept as they are, less up to three. */
  public static final int EXACT = 2048;

  /** How many entries each tier holds. */
  private static final int[] CAPACITIES = {EXACT, 512, 256, 256, 256, 256, 256};

  private static final int MERGED = 4;

  /** The most steps that are ever remembered. */
  public static final long REACH =
      IntStream.range(0, CAPACITIES.length).mapToLong(t -> CAPACITIES[t] * span(t)).sum();

  /** Finest first. Each holds the steps just before those of the one before it. */
  private Tier[] tiers = {new Tier(EXACT)};

  /** A ring of bits, set for stand-ins. Empty until there has been one. */
  private long[] standIns = {};

  private static long span(int tier) {
    return 1L << (2 * tier);
  }

  /** The steps so far, which is the index of the next. */
  public long count() {
    return tiers[0].end();
  }

  public void add(double value, boolean observed) {
    add(0, value);
    mark(count() - 1, observed);
  }

  private void add(int tier, double value) {
    if (tier == tiers.length) {
      tiers = Arrays.copyOf(tiers, tier + 1);
      tiers[tier] = new Tier(CAPACITIES[tier]);
    }
    if (tiers[tier].isFull()) {
      double mean = tiers[tier].removeOldest(MERGED);
      if (tier + 1 < CAPACITIES.length) {
        add(tier + 1, mean);
      }
    }
    tiers[tier].add(value);
  }

  /** Passes over steps that have no value. */
  public void skip(long steps) {
    skip(0, steps);
    for (long back = Math.min(steps, EXACT); back > 0; back--) {
      mark(count() - back, true);
    }
  }

  /** Once a tier holds nothing but the gap, the rest of that passes it at once. */
  private void skip(int tier, long entries) {
    long passing = Math.max(0, entries - CAPACITIES[tier] - MERGED) / MERGED * MERGED;
    for (long left = entries - passing; left > 0; left--) {
      add(tier, Double.NaN);
    }
    if (passing > 0) {
      tiers[tier].moveOn(passing);
      if (tier + 1 < CAPACITIES.length) {
        skip(tier + 1, passing / MERGED);
      }
    }
  }

  /** Puts an observed value in place of a recent stand-in, or into a recent gap. */
  public void replace(long index, double value) {
    if (isStandIn(index) || (isRecent(index) && Double.isNaN(at(index)))) {
      tiers[0].set(index, value);
      mark(index, true);
    }
  }

  /** The tier that holds a step; -1 if none does. */
  private int tierOf(long index) {
    for (int t = 0; t < tiers.length && index >= 0 && index < count(); t++) {
      if (index >> (2 * t) >= tiers[t].first()) {
        return t;
      }
    }
    return -1;
  }

  /** The first of the steps that share this one's value or mean. */
  public long entryOf(long index) {
    return index & -span(Math.max(0, tierOf(index)));
  }

  /** Whether a step is still kept, as it is or in a mean. */
  public boolean remembers(long index) {
    return tierOf(index) >= 0;
  }

  /** The value or the mean that a step shares; NaN if there is none. */
  public double meanAt(long index) {
    int tier = tierOf(index);
    return tier < 0 ? Double.NaN : tiers[tier].get(index >> (2 * tier));
  }

  /** Whether a step is remembered, but with no reading in it. */
  public boolean lacks(long index) {
    return tierOf(index) >= 0 && (isStandIn(index) || Double.isNaN(meanAt(index)));
  }

  /** Gives a step that is remembered an observed value, or another mean. */
  public void set(long index, double value) {
    int tier = tierOf(index);
    tiers[tier].set(index >> (2 * tier), value);
    if (tier == 0) {
      mark(index, true);
    }
  }

  /** Takes the values from these steps, and with them every mean that they have a part in. */
  public void clear(long from, long until) {
    for (long index = until - 1; index >= from && tierOf(index) >= 0; index = entryOf(index) - 1) {
      set(index, Double.NaN);
    }
  }

  /** The nearest value or mean before (-1) or after (1) that of a step; NaN if there is none. */
  public double observedBeside(long index, int side) {
    long at = index;
    do {
      at = entryOf(at) + (side < 0 ? -1 : span(Math.max(0, tierOf(at))));
    } while (lacks(at));
    return meanAt(at);
  }

  /** A copy with at least so many steps without a value before its first. Its means stay whole. */
  public History withRoomBefore(long steps) {
    History longer = new History();
    long span = span(tiers.length - 1);
    longer.skip((steps + span - 1) / span * span);
    for (long index = 0; index < count(); index++) {
      longer.add(meanAt(index), !isStandIn(index));
    }
    return longer;
  }

  private void mark(long index, boolean observed) {
    if (!observed && standIns.length == 0) {
      standIns = new long[EXACT / Long.SIZE];
    }
    if (standIns.length > 0) {
      standIns[word(index)] =
          (standIns[word(index)] & ~(1L << index)) | (observed ? 0 : 1L << index);
    }
  }

  private static int word(long index) {
    return (int) (index & (EXACT - 1)) / Long.SIZE;
  }

  /** Whether a step is kept as it is, and not in a mean. */
  public boolean isRecent(long index) {
    return index >= tiers[0].first() && index < count();
  }

  public boolean isStandIn(long index) {
    return standIns.length > 0 && isRecent(index) && (standIns[word(index)] & (1L << index)) != 0;
  }

  /** The value at a step, between the nearest means if it is old; NaN if there is none. */
  public double at(long index) {
    return index >= tiers[0].first() ? tiers[0].get(index) : old(index, false);
  }

  /** The change from the step before. */
  public double changeAt(long index) {
    return index >= tiers[0].first()
        ? tiers[0].get(index) - tiers[0].get(index - 1)
        : old(index, true);
  }

  /** As {@link Series#differences}, for as many as are recent. Returns how many those are. */
  int differences(long index, float[] into, int count) {
    int recent = (int) Math.max(0, Math.min(count, index + 1 - tiers[0].first()));
    tiers[0].differences(index, into, recent);
    return recent;
  }

  private double old(long index, boolean change) {
    for (int t = 1; t < tiers.length; t++) {
      long entry = index >> (2 * t);
      if (entry >= tiers[t].first()) {
        double fromMiddle = index - (entry << (2 * t)) - (span(t) - 1) / 2.0;
        int side = fromMiddle > 0 ? 1 : -1;
        double mean = tiers[t].get(entry);
        double slope = side * (tiers[t].get(entry + side) - mean) / span(t);
        return change ? slope : Double.isNaN(slope) ? mean : mean + fromMiddle * slope;
      }
    }
    return Double.NaN;
  }
}
