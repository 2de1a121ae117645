package dev.prone.format.state;

import dev.prone.format.UnreadableStateException;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A {@link State} tree to and from bytes, with no version or checksum: see {@link Envelope}. */
@Internal
public final class StateCodec {
  private static final int MAX_DEPTH = 32;

  /** Counts of 1.6 billion or more would begin as these do, but no array is so long. */
  private static final int SMALL = 32;

  /** Stands for the name that last followed the previous one. No count begins with it either. */
  private static final byte AS_BEFORE = Byte.MAX_VALUE - SMALL;

  private ByteBuffer bytes;

  // The names so far, for writing and for reading.
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, String> followers = new HashMap<>();
  private String previous = "";

  private StateCodec(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  public static byte[] encode(State state) {
    StateCodec codec = new StateCodec(ByteBuffer.allocate(512));
    codec.writeFields(state);
    return Arrays.copyOf(codec.bytes.array(), codec.bytes.position());
  }

  public static State decode(byte[] encoded) {
    try {
      return new StateCodec(ByteBuffer.wrap(encoded)).readFields(0);
    } catch (BufferUnderflowException e) {
      throw new UnreadableStateException("it ends too soon");
    }
  }

  private void writeFields(State state) {
    writeCount(state.fields().size());
    for (Map.Entry<String, Object> field : state.fields().entrySet()) {
      if (field.getKey().equals(followers.put(previous, field.getKey()))) {
        room(1).put(AS_BEFORE);
      } else {
        writeName(field.getKey());
      }
      previous = field.getKey();
      write(field.getValue());
    }
  }

  private void write(Object value) {
    if (value instanceof Long number) {
      if (number == number.shortValue()) {
        tag('h').putShort(number.shortValue());
      } else if (number == number.intValue()) {
        tag('i').putInt(number.intValue());
      } else {
        tag('l').putLong(number);
      }
    } else if (value instanceof Double number) {
      if (Double.compare(number, number.floatValue()) == 0) {
        tag('f').putFloat(number.floatValue());
      } else {
        tag('d').putDouble(number);
      }
    } else if (value instanceof Boolean flag) {
      tag(flag ? 'y' : 'n');
    } else if (value instanceof String text) {
      tag('t');
      writeName(text);
    } else if (value instanceof State child) {
      tag('s');
      writeFields(child);
    } else {
      writeArray(value);
    }
  }

  private void writeArray(Object value) {
    if (value instanceof byte[] raw) {
      tag('B');
      writeBlock(raw.length, 1).put(raw);
    } else if (value instanceof long[] numbers) {
      tag('L');
      writeBlock(numbers.length, Long.BYTES).asLongBuffer().put(numbers);
    } else if (value instanceof float[] numbers) {
      tag('F');
      writeBlock(numbers.length, Float.BYTES).asFloatBuffer().put(numbers);
    } else if (value instanceof double[] numbers && areFloats(numbers)) {
      tag('E');
      FloatBuffer floats = writeBlock(numbers.length, Float.BYTES).asFloatBuffer();
      Arrays.stream(numbers).forEach(number -> floats.put((float) number));
    } else if (value instanceof double[] numbers) {
      tag('D');
      writeDoubles(numbers);
    } else if (value instanceof double[][] rows) {
      tag('R');
      writeCount(rows.length);
      Arrays.stream(rows).forEach(this::writeDoubles);
    } else if (value instanceof String[] texts) {
      tag('T');
      writeCount(texts.length);
      Arrays.stream(texts).forEach(this::writeText);
    } else {
      State[] children = (State[]) value;
      tag('S');
      writeCount(children.length);
      Arrays.stream(children).forEach(this::writeFields);
    }
  }

  private static boolean areFloats(double[] numbers) {
    return Arrays.stream(numbers).allMatch(number -> Double.compare(number, (float) number) == 0);
  }

  /** Writes a field's type, and leaves room for a number after it. */
  private ByteBuffer tag(char type) {
    return room(1 + Long.BYTES).put((byte) type);
  }

  private void writeDoubles(double[] numbers) {
    writeBlock(numbers.length, Double.BYTES).asDoubleBuffer().put(numbers);
  }

  /** One that has come before is written as a negative short, with which no length begins. */
  private void writeName(String name) {
    Integer number = numbers.putIfAbsent(name, numbers.size());
    if (number != null && number <= Short.MAX_VALUE) {
      room(Short.BYTES).putShort((short) ~number);
    } else {
      writeText(name);
    }
  }

  private void writeText(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    writeBlock(utf8.length, 1).put(utf8);
  }

  /** Writes a count, and returns the space after it for that many elements. */
  private ByteBuffer writeBlock(int count, int width) {
    writeCount(count);
    room((long) count * width);
    return advance(count * width);
  }

  /** A small one is one byte, with which neither a larger one nor a name's number begins. */
  private void writeCount(int count) {
    if (count < SMALL) {
      room(1).put((byte) (Byte.MAX_VALUE - count));
    } else {
      room(Integer.BYTES).putInt(count);
    }
  }

  private ByteBuffer room(long needed) {
    if (bytes.remaining() < needed) {
      long wanted = bytes.position() + needed;
      long generous = Math.min(2 * wanted, Integer.MAX_VALUE - 8);
      bytes = ByteBuffer.allocate(Math.toIntExact(Math.max(wanted, generous))).put(bytes.flip());
    }
    return bytes;
  }

  private ByteBuffer advance(int length) {
    ByteBuffer block = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return block;
  }

  private State readFields(int depth) {
    if (depth > MAX_DEPTH) {
      throw new UnreadableStateException("it is nested too deeply");
    }
    State state = new State();
    for (int left = readCount(1); left > 0; left--) {
      String name = readFieldName();
      byte type = bytes.get();
      switch (type) {
        case 'l' -> state.put(name, bytes.getLong());
        case 'i' -> state.put(name, (long) bytes.getInt());
        case 'h' -> state.put(name, (long) bytes.getShort());
        case 'f' -> state.put(name, (double) bytes.getFloat());
        case 'd' -> state.put(name, bytes.getDouble());
        case 'y', 'n' -> state.put(name, type == 'y');
        case 't' -> state.put(name, readName());
        case 's' -> state.put(name, readFields(depth + 1));
        case 'B' -> state.put(name, readBytes());
        case 'L' -> state.put(name, readLongs());
        case 'F' -> state.put(name, readFloats());
        case 'D' -> state.put(name, readDoubles());
        case 'E' -> state.put(name, widened(readFloats()));
        case 'R' -> state.put(name, readList(this::readDoubles).toArray(double[][]::new));
        case 'T' -> state.putStrings(name, readList(this::readText));
        case 'S' -> state.putChildren(name, readList(() -> readFields(depth + 1)));
        default -> throw new UnreadableStateException("a field has the unknown type " + type);
      }
    }
    return state;
  }

  private <T> List<T> readList(Supplier<T> element) {
    return Stream.generate(element).limit(readCount(1)).toList();
  }

  private String readFieldName() {
    String name = followers.get(previous);
    if (bytes.mark().get() != AS_BEFORE || name == null) {
      bytes.reset();
      name = readName();
    }
    followers.put(previous, name);
    previous = name;
    return name;
  }

  private String readName() {
    boolean isNew = bytes.mark().get() >= 0;
    bytes.reset();
    if (isNew) {
      names.add(readText());
      return names.get(names.size() - 1);
    }
    int number = ~bytes.getShort();
    if (number >= names.size()) {
      throw new UnreadableStateException("a field has no name");
    }
    return names.get(number);
  }

  private String readText() {
    return new String(readBytes(), StandardCharsets.UTF_8);
  }

  private byte[] readBytes() {
    byte[] raw = new byte[readCount(1)];
    bytes.get(raw);
    return raw;
  }

  private long[] readLongs() {
    long[] numbers = new long[readCount(Long.BYTES)];
    advance(numbers.length * Long.BYTES).asLongBuffer().get(numbers);
    return numbers;
  }

  private float[] readFloats() {
    float[] numbers = new float[readCount(Float.BYTES)];
    advance(numbers.length * Float.BYTES).asFloatBuffer().get(numbers);
    return numbers;
  }

  private static double[] widened(float[] floats) {
    double[] numbers = new double[floats.length];
    Arrays.setAll(numbers, i -> floats[i]);
    return numbers;
  }

  private double[] readDoubles() {
    double[] numbers = new double[readCount(Double.BYTES)];
    advance(numbers.length * Double.BYTES).asDoubleBuffer().get(numbers);
    return numbers;
  }

  /** Checked against what is left, so that a damaged count cannot exhaust the heap. */
  private int readCount(int width) {
    int small = Byte.MAX_VALUE - bytes.mark().get();
    int count = small < SMALL ? small : bytes.reset().getInt();
    if (count < 0 || (long) count * width > bytes.remaining()) {
      throw new UnreadableStateException("it ends too soon");
    }
    return count;
  }
}
