package dev.prone.format.state;

import dev.prone.support.State;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The part of {@link ToVersion3} that makes one history of the several that a channel had. */
final class HistoryToVersion3 {
  private static final int[] CAPACITIES = {2048, 512, 256, 256, 256, 256, 256};
  private static final int CHUNK = 64;

  /** What the order was found from, newest first and in the stream's steps; NaN where missing. */
  private final double[] readings;

  /** Of the output at this place. Format version 1 followed no order. */
  HistoryToVersion3(@Nullable State order, int output) {
    readings =
        order == null || output < 0 || output >= order.getChildren("history").size()
            ? new double[0]
            : unpack(order.getChildren("history").get(output), order.getLong("clock"));
  }

  private static double[] unpack(State series, long clock) {
    ByteBuffer codes = ByteBuffer.wrap(series.getBytes("codes"));
    double[] offsets = series.getDoubles("offsets");
    double[] units = series.getDoubles("units");
    double[] pending = series.getDoubles("pending");
    int packed = CHUNK * offsets.length;
    double[] values = new double[packed + (int) (clock % CHUNK)];
    for (int i = 0; i < values.length; i++) {
      short code = i < packed ? codes.getShort(Short.BYTES * i) : 0;
      values[values.length - 1 - i] =
          i >= packed
              ? pending[i - packed]
              : code == Short.MIN_VALUE ? Double.NaN : offsets[i / CHUNK] + units[i / CHUNK] * code;
    }
    return values;
  }

  /** Of a channel that was learned as it came. A control had no history. */
  Version2Past plain(State channel) {
    if (channel.has("history")) {
      return past(channel, DoubleUnaryOperator.identity());
    }
    boolean seen = !Double.isNaN(channel.getDouble("latest"));
    return new Version2Past(
        seen ? new double[] {channel.getDouble("value")} : new double[0], new BitSet());
  }

  private Version2Past past(State channel, DoubleUnaryOperator ofReading) {
    State gate = channel.getChild("gate");
    long waited = channel.getLong("waited");
    int stride = channel.getChild("stride").getInt("steps");
    double[] finer =
        new double[waited < 0 ? 0 : (int) Math.max(0, (readings.length - waited) / stride)];
    Arrays.setAll(
        finer,
        back ->
            (ofReading.applyAsDouble(readings[(int) waited + back * stride])
                    - gate.getDouble("offset"))
                / gate.getDouble("unit"));
    return Version2Past.of(channel, finer);
  }

  private Version2Past inUnits(State channel, DoubleUnaryOperator ofReading) {
    Version2Past past = past(channel, ofReading);
    double offset = channel.getChild("gate").getDouble("offset");
    double unit = channel.getChild("gate").getDouble("unit");
    Arrays.setAll(past.values(), i -> offset + unit * past.values()[i]);
    return past;
  }

  /** A counter's total without its resets, from its increments in each of the stream's steps. */
  Version2Past total(State channel, State increments) {
    Version2Past rises = inUnits(increments, DoubleUnaryOperator.identity());
    int stride = increments.getChild("stride").getInt("steps");
    Arrays.setAll(rises.values(), i -> stride * Math.max(0, rises.values()[i]));
    // The first reading after a gap has no increment, so those may have stopped before the gap.
    long behind =
        channel.getLong("waited") < 0
            ? 0
            : (increments.getLong("waited") - channel.getLong("waited")) / stride;
    double period =
        increments.getChild("history").getChild("seasons").getChild("periods").getDouble("shorter");
    return summed(channel, rises.continued(behind, period), step -> Math.max(0, step));
  }

  /** An angle without its wraps, in degrees. */
  Version2Past unwrapped(State channel, State cosine, State sine) {
    Version2Past x = inUnits(cosine, angle -> StrictMath.cos(StrictMath.toRadians(angle)));
    double[] y = inUnits(sine, angle -> StrictMath.sin(StrictMath.toRadians(angle))).values();
    double[] turns = new double[Math.min(x.values().length, y.length)];
    int skipped = x.values().length - turns.length;
    double before = 0;
    for (int i = 0; i < turns.length; i++) {
      double angle =
          StrictMath.toDegrees(
              StrictMath.atan2(y[y.length - turns.length + i], x.values()[skipped + i]));
      turns[i] = shortest(angle - before);
      before = angle;
    }
    // The first has no angle before it.
    Version2Past known =
        new Version2Past(
            Arrays.copyOfRange(turns, 1, turns.length),
            x.standIns().get(skipped + 1, x.values().length));
    return summed(channel, known, HistoryToVersion3::shortest);
  }

  private static double shortest(double turn) {
    return Math.IEEEremainder(turn, 360);
  }

  /**
   * Goes back from the channel's newest value by these changes, which are in its units. Before its
   * kind was known, the changes are those of the readings.
   */
  private Version2Past summed(State channel, Version2Past changes, DoubleUnaryOperator ofStep) {
    Version2Past raw = plain(channel);
    double unit = channel.getChild("gate").getDouble("unit");
    double[] values = new double[Math.max(raw.values().length, changes.values().length + 1)];
    BitSet standIns = new BitSet();
    values[values.length - 1] = channel.getDouble("value");
    for (int back = 1; back < values.length; back++) {
      int own = changes.values().length - back;
      int at = raw.values().length - back;
      double change =
          own >= 0
              ? changes.values()[own]
              : ofStep.applyAsDouble(unit * (raw.values()[at] - raw.values()[at - 1]));
      int index = values.length - back;
      values[index - 1] = values[index] - change / unit;
      standIns.set(index, own >= 0 ? changes.standIns().get(own) : raw.standIns().get(at));
    }
    return new Version2Past(values, standIns);
  }

  /** The latest values as they are, then means of 4, of 16 and so on, each tier in a ring. */
  static State write(Version2Past past) {
    List<State> tiers = new ArrayList<>();
    double[] entries = past.values();
    do {
      int capacity = CAPACITIES[tiers.size()];
      int first = Math.max(0, entries.length - capacity + 3) / 4 * 4;
      tiers.add(tier(entries, first).put("capacity", capacity));
      double[] finer = entries;
      entries = new double[first / 4];
      Arrays.setAll(
          entries,
          i -> (finer[4 * i] + finer[4 * i + 1] + finer[4 * i + 2] + finer[4 * i + 3]) / 4);
    } while (entries.length > 0 && tiers.size() < CAPACITIES.length);
    BitSet ring = new BitSet();
    for (int i = tiers.get(0).getInt("first"); i < past.values().length; i++) {
      ring.set(i % CAPACITIES[0], past.standIns().get(i));
    }
    return new State()
        .put(
            "standIns",
            Arrays.copyOf(ring.toLongArray(), ring.isEmpty() ? 0 : CAPACITIES[0] / Long.SIZE))
        .putChildren("tiers", tiers);
  }

  private static State tier(double[] entries, int first) {
    float[] ring =
        new float
            [Math.max(8, Integer.highestOneBit(Math.max(1, 2 * (entries.length - first) - 1)))];
    double base = entries.length == 0 ? 0 : entries[entries.length - 1];
    for (int i = first; i < entries.length; i++) {
      ring[i % ring.length] = (float) (entries[i] - base);
    }
    return new State()
        .put("ring", ring)
        .put("base", base)
        .put("first", first)
        .put("end", entries.length);
  }
}
