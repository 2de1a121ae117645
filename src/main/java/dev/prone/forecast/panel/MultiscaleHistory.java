package dev.prone.forecast.panel;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A channel's past in bounded memory: its latest values, then means of 4, of 16 and so on, which
 * reach ever further back.
 */
final class MultiscaleHistory {
  static final int LEVELS = 7;

  /** Entries on each level; a power of two. */
  static final int LENGTH = 512;

  private static final String SHAPE = LEVELS + " levels of " + LENGTH + ", spans of " + span(1);

  private final List<float[]> levels = new ArrayList<>(0);
  private long count;

  /** How many steps one entry of a level spans. */
  static int span(int level) {
    return 1 << (2 * level);
  }

  /** The finest level that can reach this many steps back, or else the coarsest. */
  static int levelFor(double steps) {
    int level = 0;
    while (level < LEVELS - 1 && (LENGTH - 2.0) * span(level) < steps) {
      level++;
    }
    return level;
  }

  void add(double value) {
    put(0, count++, (float) value);
    for (int level = 1; level < LEVELS && count % span(level) == 0; level++) {
      double sum = 0;
      for (int back = 0; back < 4; back++) {
        sum += entry(level - 1, back);
      }
      put(level, entries(level) - 1, (float) (sum / 4));
    }
  }

  private void put(int level, long index, float value) {
    if (level == levels.size()) {
      levels.add(new float[8]);
    }
    float[] ring = levels.get(level);
    if (index == ring.length && ring.length < LENGTH) {
      ring = Arrays.copyOf(ring, 2 * ring.length);
      levels.set(level, ring);
    }
    ring[(int) index & (ring.length - 1)] = value;
  }

  long count() {
    return count;
  }

  /** How many entries a level has ever had. */
  long entries(int level) {
    return count >> (2 * level);
  }

  private int kept(int level) {
    return (int) Math.min(entries(level), LENGTH);
  }

  private double entry(int level, int back) {
    float[] ring = levels.get(level);
    return ring[(int) (entries(level) - 1 - back) & (ring.length - 1)];
  }

  /** A level's entries, oldest first. */
  double[] level(int level) {
    double[] values = new double[kept(level)];
    Arrays.setAll(values, i -> entry(level, values.length - 1 - i));
    return values;
  }

  /** How many steps back a level can now be read. */
  double reach(int level) {
    return (kept(level) - 1.0) * span(level);
  }

  /** Adds to {@code sums[from..to)} the values of consecutive steps, the first this far back. */
  void addTo(double[] sums, int from, int to, int level, double stepsBack) {
    float[] ring = levels.get(level);
    int mask = ring.length - 1;
    int newest = (int) (entries(level) - 1);
    int span = span(level);
    double perStep = 1.0 / span;
    double first = (stepsBack - (count & (span - 1)) - (span - 1) / 2.0) * perStep;
    if (level == 0) {
      int start = newest - (int) first - from;
      double part = first - (int) first;
      for (int i = from; i < to; i++) {
        double later = ring[(start + i) & mask];
        sums[i] += later + part * (ring[(start + i - 1) & mask] - later);
      }
      return;
    }
    double back = first;
    for (int i = from, whole = Math.max(0, (int) first); i < to; whole--) {
      double later = ring[(newest - whole) & mask];
      double fall = ring[(newest - whole - 1) & mask] - later;
      // Steps after the middle of the newest entry go on along its slope.
      for (; i < to && (back >= whole || whole == 0); i++, back -= perStep) {
        sums[i] += later + (back - whole) * fall;
      }
    }
  }

  long bytes() {
    return 80 + levels.stream().mapToLong(ring -> 20 + 4L * ring.length).sum();
  }

  State save() {
    return new State()
        .shaped(SHAPE)
        .put("count", count)
        .putChildren("levels", levels.stream().map(ring -> new State().put("ring", ring)).toList());
  }

  static MultiscaleHistory restore(State state) {
    state.requireShape(SHAPE);
    MultiscaleHistory history = new MultiscaleHistory();
    history.count = state.getLong("count");
    state.getChildren("levels").forEach(level -> history.levels.add(level.getFloats("ring")));
    return history;
  }
}
