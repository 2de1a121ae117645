package dev.prone.recording.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.recording.Refusal;
import dev.prone.recording.Remarks;
import dev.prone.support.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the start of a NumPy .npy file says of its array. The first axis is time.
 *
 * @param type as in NumPy, such as f8
 * @param offset of the data in the file
 */
record NpyHeader(String type, ByteOrder order, boolean fortran, List<Long> shape, int offset) {
  /** Of one row, which is held in several forms at once. */
  static final int MAX_VALUES = (int) Math.min(Limits.CHANNELS, Limits.HEAP / 256);

  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("descr['\"]\\s*:\\s*['\"]([<>|=]?)(b1|[iu][1248]|f[248])['\"]");
  private static final Pattern SHAPE =
      Pattern.compile("shape['\"]\\s*:\\s*\\(((?:\\s*\\d{1,15}L?\\s*(?:,|(?=\\)))){1,32})\\s*\\)");

  static NpyHeader read(InputStream in) throws IOException {
    byte[] start = in.readNBytes(8);
    int lengthBytes = start.length == 8 && start[6] == 1 ? 2 : 4;
    ByteBuffer field =
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).put(in.readNBytes(lengthBytes));
    int length = field.getInt(0);
    if (start.length < 8 || start[6] < 1 || start[6] > 3 || length <= 0 || length > LONGEST) {
      throw new Refusal(
          "Its NumPy header is damaged, or newer than version 3. Save it again with numpy.save.");
    }
    String text = new String(in.readNBytes(length), UTF_8);
    Matcher type = TYPE.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!type.find() || !shape.find()) {
      throw new Refusal(
          "It is not an array of real numbers: %s. Save one with a row for each reading, such as"
              + " numpy.save(file, array.astype(float)).",
          Remarks.quote(text.strip()));
    }
    List<Long> sizes =
        Pattern.compile("\\d+")
            .matcher(shape.group(1))
            .results()
            .map(size -> Long.valueOf(size.group()))
            .toList();
    if (sizes.stream().skip(1).mapToDouble(size -> size).reduce(1, (a, b) -> a * b) > MAX_VALUES) {
      throw new Refusal(
          "Its shape is %s, and a reading may have %s values. Put time on the first axis.",
          sizes, MAX_VALUES);
    }
    ByteOrder order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    boolean fortran = Pattern.compile("fortran_order['\"]\\s*:\\s*True").matcher(text).find();
    return new NpyHeader(type.group(2), order, fortran, sizes, 8 + lengthBytes + length);
  }

  long rows() {
    return shape.get(0);
  }

  int width() {
    return shape.stream().skip(1).reduce(1L, (a, b) -> a * b).intValue();
  }

  /** Of one value, in bytes. */
  int size() {
    return type.charAt(1) - '0';
  }

  /**
   * The place in a flattened row of the column that a Fortran-ordered file stores at this index.
   */
  int placeOf(int stored) {
    long place = 0;
    long rest = stored;
    for (long size : shape.subList(1, shape.size())) {
      place = place * size + rest % size;
      rest /= size;
    }
    return (int) place;
  }

  double value(ByteBuffer bytes, int at) {
    return switch (type) {
      case "f8" -> bytes.getDouble(at);
      case "f4" -> bytes.getFloat(at);
      case "f2" -> half(bytes.getShort(at));
      case "i8" -> (double) bytes.getLong(at);
      case "i4" -> bytes.getInt(at);
      case "i2" -> bytes.getShort(at);
      case "i1" -> bytes.get(at);
      case "u8" -> (bytes.getLong(at) >>> 32) * 0x1p32 + (bytes.getLong(at) & 0xFFFFFFFFL);
      case "u4" -> (double) Integer.toUnsignedLong(bytes.getInt(at));
      case "u2" -> Short.toUnsignedInt(bytes.getShort(at));
      default -> Byte.toUnsignedInt(bytes.get(at));
    };
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -size : size;
  }
}
