package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Each channel's latest value, which holds until the next, and the mean of those in this step. */
final class HeldValues {
  /** A channel has an outage once it is silent for this many times as long as it ever is. */
  private static final double OUTAGE = 4;

  /** The habit of silence fades slowly, and one outage can no more than double it. */
  private static final double FADES = 1 - 1.0 / 500;

  private static final double GROWTH = 2;

  private double[] values = {};

  /** Whether a value dates from before a gap: it is still the best guess, but makes no row. */
  private BitSet stale = new BitSet();

  private double[] times = {};
  private double[] silences = {};
  private double[] means = {};
  private long[] counts = {};

  /** No silence this short is an outage. */
  private final double shortest;

  HeldValues(double shortest) {
    this.shortest = shortest;
  }

  void widen(int channels) {
    int before = values.length;
    if (channels > before) {
      values = Arrays.copyOf(values, channels);
      times = Arrays.copyOf(times, channels);
      silences = Arrays.copyOf(silences, channels);
      means = Arrays.copyOf(means, channels);
      counts = Arrays.copyOf(counts, channels);
      Arrays.fill(values, before, channels, Double.NaN);
    }
  }

  void add(double[] reading, double time) {
    for (int c = 0; c < reading.length; c++) {
      if (!Double.isNaN(reading[c])) {
        double silence = Double.isNaN(values[c]) ? 0 : time - times[c];
        double most = Math.max(GROWTH * habit(c), holds(c, time) ? silence : 0);
        silences[c] = Math.max(FADES * silences[c], Math.min(silence, most));
        values[c] = reading[c];
        stale.clear(c);
        times[c] = time;
        means[c] += (reading[c] - means[c]) / ++counts[c];
      }
    }
  }

  private double habit(int channel) {
    return Math.max(shortest, silences[channel]);
  }

  private boolean holds(int channel, double time) {
    return !Double.isNaN(values[channel])
        && !stale.get(channel)
        && time - times[channel] <= OUTAGE * habit(channel);
  }

  boolean anyHolds(double time) {
    return IntStream.range(0, values.length).anyMatch(c -> holds(c, time));
  }

  /** Ends a step, and gives its values: NaN for a channel that has an outage. */
  double[] close(double time, boolean averaged) {
    double[] row = new double[values.length];
    Arrays.setAll(
        row, c -> counts[c] > 0 ? inStep(c, averaged) : holds(c, time) ? values[c] : Double.NaN);
    Arrays.fill(counts, 0);
    Arrays.fill(means, 0);
    return row;
  }

  /** NaN if the channel has not reported since the last step ended. */
  double inStep(int channel, boolean averaged) {
    return counts[channel] == 0 ? Double.NaN : averaged ? means[channel] : values[channel];
  }

  double value(int channel) {
    return values[channel];
  }

  double time(int channel) {
    return times[channel];
  }

  void shift(int channel, double jump) {
    values[channel] += jump;
    means[channel] += counts[channel] > 0 ? jump : 0;
  }

  /** After a gap nothing holds, but the channels keep their habits. */
  void clear() {
    stale.set(0, values.length);
    Arrays.fill(counts, 0);
    Arrays.fill(means, 0);
  }

  long bytes() {
    return 120 + 40L * values.length;
  }

  State save() {
    return new State()
        .put("values", values)
        .put("stale", stale.toLongArray())
        .put("times", times)
        .put("silences", silences)
        .put("means", means)
        .put("counts", counts)
        .put("shortest", shortest);
  }

  static HeldValues restore(State state) {
    HeldValues restored = new HeldValues(state.getDouble("shortest"));
    restored.values = state.getDoubles("values");
    restored.stale = BitSet.valueOf(state.getLongs("stale"));
    restored.times = state.getDoubles("times");
    restored.silences = state.getDoubles("silences");
    restored.means = state.getDoubles("means");
    restored.counts = state.getLongs("counts");
    return restored;
  }
}
