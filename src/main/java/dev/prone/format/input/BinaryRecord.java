package dev.prone.format.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.support.Limits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** The compact form of a wide array. docs/input.md gives its layout. */
final class BinaryRecord {
  /** In UTF-8 this byte only ever continues a character, so no text starts with it. */
  static final byte MAGIC = (byte) 0xB5;

  private static final byte VERSION = 1;
  private static final int HEADER_BYTES = 20;
  private static final byte UNTIMED = 0;
  private static final byte PLAIN = 1;
  private static final byte DATED = 2;
  private static final byte PAIR = 3;

  private BinaryRecord() {}

  /** Whether the form can hold all that this snapshot says. */
  static boolean holds(Snapshot snapshot) {
    if (!Snapshot.isNumbered(snapshot.channels())) {
      return false;
    }
    if (!(snapshot instanceof Reading reading)) {
      return true;
    }
    boolean beyondNanos =
        reading.time() instanceof Time.Dated dated && Math.abs(dated.value()) > 9e9;
    return reading.plan().isEmpty() && !"".equals(reading.trajectory()) && !beyondNanos;
  }

  static byte[] write(Snapshot snapshot) {
    if (snapshot instanceof Pair pair) {
      return write(PAIR, Double.doubleToLongBits(pair.weight()), "", pair.x(), pair.y());
    }
    Reading reading = (Reading) snapshot;
    String trajectory = reading.trajectory() == null ? "" : reading.trajectory();
    Time time = reading.time();
    if (time instanceof Time.Dated dated) {
      long nanos = ChronoUnit.NANOS.between(Instant.EPOCH, dated.instant());
      return write(DATED, nanos, trajectory, reading.values());
    }
    return time == null
        ? write(UNTIMED, 0, trajectory, reading.values())
        : write(PLAIN, Double.doubleToLongBits(time.value()), trajectory, reading.values());
  }

  private static byte[] write(byte kind, long stamp, String trajectory, double[]... arrays) {
    byte[] name = trajectory.getBytes(UTF_8);
    int width = arrays[0].length;
    int size = fitFloats(arrays) ? Float.BYTES : Double.BYTES;
    ByteBuffer bytes =
        ByteBuffer.allocate(HEADER_BYTES + arrays.length * width * size + name.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes.put(MAGIC).put(VERSION).put(kind).put((byte) size);
    bytes.putInt(width).putLong(stamp).putInt(name.length);
    for (double[] array : arrays) {
      for (double value : array) {
        if (size == Float.BYTES) {
          bytes.putFloat((float) value);
        } else {
          bytes.putDouble(value);
        }
      }
    }
    return bytes.put(name).array();
  }

  private static boolean fitFloats(double[]... arrays) {
    for (double[] array : arrays) {
      for (double value : array) {
        if ((float) value != value && !Double.isNaN(value)) {
          return false;
        }
      }
    }
    return true;
  }

  static Snapshot read(byte[] record) {
    if (record.length < HEADER_BYTES || record[1] != VERSION) {
      throw Rejections.malformed(
          "The record starts like the binary form, but lacks its header of version 1. Send JSON,"
              + " or pack the header as '<BBBBIqI'.");
    }
    ByteBuffer bytes = ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).position(2);
    byte kind = bytes.get();
    int size = bytes.get();
    long width = Integer.toUnsignedLong(bytes.getInt());
    long stamp = bytes.getLong();
    long nameBytes = Integer.toUnsignedLong(bytes.getInt());
    checkHeader(kind, size, width, nameBytes, record.length);
    double[] values = values(bytes, (int) width, size);
    if (kind == PAIR) {
      double weight = Rejections.checkWeight(Double.longBitsToDouble(stamp));
      return Rejections.checkPair(new Pair(values, values(bytes, (int) width, size), weight));
    }
    Time time =
        switch (kind) {
          case PLAIN -> Times.plain(Double.longBitsToDouble(stamp));
          case DATED -> new Time.Dated(Instant.EPOCH.plusNanos(stamp));
          default -> null;
        };
    String trajectory =
        nameBytes == 0 ? null : Rejections.checkName(UTF_8.decode(bytes).toString());
    return new Reading(time, Snapshot.numbered(values.length), values, trajectory, Map.of());
  }

  private static void checkHeader(byte kind, int size, long width, long nameBytes, int length) {
    if (kind < UNTIMED || kind > PAIR || (size != Float.BYTES && size != Double.BYTES)) {
      throw Rejections.malformed(
          "The binary record is of kind %s with %s bytes to a value. Use kind 0 to 3, and 4 or 8."
              .formatted(kind, size));
    }
    if (width > Limits.CHANNELS) {
      throw Rejections.tooWide();
    }
    long expected = HEADER_BYTES + (kind == PAIR ? 2 : 1) * width * size + nameBytes;
    if (length != expected) {
      throw new RejectedException(
          Reason.WRONG_WIDTH,
          "The binary record has %s bytes, but its header promises %s. Check its width and dtype."
              .formatted(length, expected));
    }
  }

  private static double[] values(ByteBuffer bytes, int width, int size) {
    double[] values = new double[width];
    for (int i = 0; i < width; i++) {
      values[i] = size == Float.BYTES ? bytes.getFloat() : bytes.getDouble();
      if (Double.isInfinite(values[i])) {
        throw Rejections.notFinite("x" + i, values[i]);
      }
    }
    return values;
  }
}
