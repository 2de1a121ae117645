package dev.prone.format.version1;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.support.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The snapshots that release 0.1.0 made of a keyed record. */
@Internal
public final class Version1Records {
  private static final byte BINARY_MARK = (byte) 0xB5;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
  private static final int MAX_JOINED_CHANNELS = 1000;

  private Version1Records() {}

  /** Defined only for a record that the release parsed without error. */
  public static List<Snapshot> snapshots(byte[] record) {
    List<Snapshot> snapshots = new ArrayList<>();
    for (Snapshot part : parts(record)) {
      int last = snapshots.size() - 1;
      if (last >= 0
          && snapshots.get(last) instanceof Reading first
          && part instanceof Reading second
          && belongTogether(first, second)) {
        snapshots.set(last, join(first, second));
      } else if (hasValue(part)) {
        snapshots.add(part);
      }
    }
    return snapshots;
  }

  static List<Snapshot> parts(byte[] record) {
    if (record[0] == BINARY_MARK) {
      return List.of(binary(ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN)));
    }
    int start = Arrays.mismatch(record, BYTE_ORDER_MARK) == 3 ? 3 : 0;
    while (Character.isWhitespace(record[start])) {
      start++;
    }
    byte[] text = Arrays.copyOfRange(record, start, record.length);
    return text[0] == '{' || text[0] == '['
        ? JsonObjects.snapshots(JsonValue.parse(text))
        : InfluxLines.snapshots(new String(text, UTF_8));
  }

  private static boolean hasValue(Snapshot part) {
    double[] values = part instanceof Pair pair ? pair.x() : ((Reading) part).values();
    return !Arrays.stream(values).allMatch(Double::isNaN);
  }

  private static boolean belongTogether(Reading first, Reading second) {
    return first.time() != null
        && first.time().equals(second.time())
        && Objects.equals(first.trajectory(), second.trajectory())
        && first.channels().size() < MAX_JOINED_CHANNELS
        && hasValue(second)
        && Collections.disjoint(Set.copyOf(first.channels()), second.channels());
  }

  private static Reading join(Reading first, Reading second) {
    List<String> channels = new ArrayList<>(first.channels());
    channels.addAll(second.channels());
    double[] values = Arrays.copyOf(first.values(), channels.size());
    System.arraycopy(second.values(), 0, values, first.values().length, second.values().length);
    Map<String, double[]> plan = new TreeMap<>(first.plan());
    plan.putAll(second.plan());
    return new Reading(first.time(), List.copyOf(channels), values, first.trajectory(), plan);
  }

  /** Mark, version, kind, bytes to a value, width, time or weight, and the trajectory's length. */
  private static Snapshot binary(ByteBuffer record) {
    byte kind = record.get(2);
    double[] values = binaryValues(record.position(20));
    if (kind == 3) {
      return new Pair(values, binaryValues(record), record.getDouble(8));
    }
    Time time =
        switch (kind) {
          case 1 -> new Time.Plain(record.getDouble(8));
          case 2 -> new Time.Dated(Instant.EPOCH.plusNanos(record.getLong(8)));
          default -> null;
        };
    String trajectory = record.hasRemaining() ? UTF_8.decode(record).toString() : null;
    return new Reading(time, Snapshot.numbered(values.length), values, trajectory, Map.of());
  }

  private static double[] binaryValues(ByteBuffer record) {
    double[] values = new double[record.getInt(4)];
    boolean floats = record.get(3) == Float.BYTES;
    Arrays.setAll(values, i -> floats ? record.getFloat() : record.getDouble());
    return values;
  }
}
