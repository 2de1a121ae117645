package dev.prone.forecast.order;

import dev.prone.forecast.ChannelKind;
import dev.prone.support.State;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One channel's latest steps, without spikes and in 16 bits each. They are packed in chunks, each
 * with an offset and a unit of its own. A counter is kept as its rises, and an angle unwrapped.
 */
final class PackedSeries {
  static final int CHUNK = 64;
  static final int CAPACITY = 48 * CHUNK;

  private static final short MISSING = Short.MIN_VALUE;

  /** Up to this many values at either end of a chunk's range can be spikes. */
  private static final int MAX_SPIKES = 4;

  /** A spike lies outside the range of the other values by this many times that range. */
  private static final double SPIKE_DISTANCE = 1.5;

  private final double[] pending;
  private ChannelKind.Type type = ChannelKind.Type.PLAIN;

  /** A counter's last reading, or an angle's smoothed and unwrapped direction. */
  private double reference = Double.NaN;

  /** Oldest first. */
  private short[] codes = {};

  private double[] offsets = {};
  private double[] units = {};

  PackedSeries() {
    this(new double[CHUNK]);
    Arrays.fill(pending, Double.NaN);
  }

  private PackedSeries(double[] pending) {
    this.pending = pending;
  }

  /** Starts afresh if the channel's values are now to be read in another way. */
  void takeAs(ChannelKind.Type kind) {
    boolean derived = kind == ChannelKind.Type.COUNTER || kind == ChannelKind.Type.ANGLE;
    ChannelKind.Type wanted = derived ? kind : ChannelKind.Type.PLAIN;
    if (wanted != type) {
      type = wanted;
      reference = Double.NaN;
      Arrays.fill(pending, Double.NaN);
      Arrays.fill(codes, MISSING);
    }
  }

  /** Takes the value, or NaN, for this place in the chunk under way. */
  void put(int place, double value) {
    pending[place] =
        switch (type) {
          case COUNTER -> rise(value);
          case ANGLE -> unwrapped(value);
          default -> value;
        };
    if (place == CHUNK - 1) {
      pack();
    }
  }

  private double rise(double total) {
    double rise = total - reference;
    reference = total;
    return rise >= 0 ? rise : Double.NaN;
  }

  /** Against a smoothed direction, so that one wild reading does not add a whole turn. */
  private double unwrapped(double angle) {
    if (Double.isNaN(angle)) {
      return angle;
    }
    double from = Double.isNaN(reference) ? angle : reference;
    double turn = ChannelKind.ANGLE.difference(angle, from);
    reference = from + turn / 2;
    return from + turn;
  }

  private void pack() {
    double[] sorted = pending.clone();
    Arrays.sort(sorted);
    int high = CHUNK - 1;
    while (high > 0 && Double.isNaN(sorted[high])) {
      high--;
    }
    int spikes = Math.min(MAX_SPIKES, (high + 1) / 8);
    double floor = sorted[spikes];
    double ceiling = sorted[high - spikes];
    double margin = ceiling > floor ? SPIKE_DISTANCE * (ceiling - floor) : Double.POSITIVE_INFINITY;
    double least = Math.max(sorted[0], floor - margin);
    double most = Math.min(sorted[high], ceiling + margin);
    double offset = least + (most - least) / 2;
    double unit = (most - least) / (2 * Short.MAX_VALUE - 2);
    makeRoom();
    offsets[offsets.length - 1] = offset;
    units[units.length - 1] = unit;
    for (int i = 0; i < CHUNK; i++) {
      double code = unit > 0 ? Math.rint((pending[i] - offset) / unit) : 0;
      codes[codes.length - CHUNK + i] =
          pending[i] >= least && pending[i] <= most
              ? (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, code))
              : MISSING;
    }
  }

  private void makeRoom() {
    if (codes.length < CAPACITY) {
      codes = Arrays.copyOf(codes, codes.length + CHUNK);
      offsets = Arrays.copyOf(offsets, offsets.length + 1);
      units = Arrays.copyOf(units, units.length + 1);
    } else {
      System.arraycopy(codes, CHUNK, codes, 0, codes.length - CHUNK);
      System.arraycopy(offsets, 1, offsets, 0, offsets.length - 1);
      System.arraycopy(units, 1, units, 0, units.length - 1);
    }
  }

  /** So many of the latest packed steps, a whole number of chunks: oldest first, NaN if missing. */
  double[] latest(int steps) {
    double[] values = new double[steps];
    int shift = codes.length - steps;
    Arrays.fill(values, 0, Math.max(0, -shift), Double.NaN);
    for (int from = Math.max(0, shift); from < codes.length; from += CHUNK) {
      double offset = offsets[from / CHUNK];
      double unit = units[from / CHUNK];
      for (int i = from; i < from + CHUNK; i++) {
        values[i - shift] = codes[i] == MISSING ? Double.NaN : offset + unit * codes[i];
      }
    }
    return values;
  }

  long bytes() {
    return 110 + 8L * CHUNK + 2L * codes.length + 16L * offsets.length;
  }

  State save() {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * codes.length);
    bytes.asShortBuffer().put(codes);
    return new State()
        .put("type", type.name())
        .put("reference", reference)
        .put("pending", pending)
        .put("codes", bytes.array())
        .put("offsets", offsets)
        .put("units", units);
  }

  static PackedSeries restore(State state) {
    PackedSeries series = new PackedSeries(state.getDoubles("pending"));
    series.type = ChannelKind.Type.valueOf(state.getString("type"));
    series.reference = state.getDouble("reference");
    byte[] bytes = state.getBytes("codes");
    series.codes = new short[bytes.length / Short.BYTES];
    ByteBuffer.wrap(bytes).asShortBuffer().get(series.codes);
    series.offsets = state.getDoubles("offsets");
    series.units = state.getDoubles("units");
    return series;
  }
}
