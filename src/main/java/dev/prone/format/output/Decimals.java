package dev.prone.format.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.stream.LongStream;

/**
 * Prints the shortest decimal that reads back as a double, just as Jackson does, but with no string
 * in between. Numbers that need an exponent are left to Jackson.
 */
final class Decimals {
  /** Room for any number, and for the digits that are written past its end. */
  static final int ROOM = 40;

  private static final int FRACTION_BITS = 52;
  private static final long FRACTION = (1L << FRACTION_BITS) - 1;
  private static final long[] FIVES = LongStream.iterate(1, n -> 5 * n).limit(20).toArray();
  private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030_3030_3030_3030L;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Decimals() {}

  /**
   * Writes a finite number that probably has no more than so many decimals, and returns where it
   * ends. If it has, and eight digits hold it, the shortest form need not be sought.
   */
  static int write(double value, int decimals, byte[] out, int at) {
    double size = Math.abs(value);
    int places = Math.max(1, Math.min(decimals, TENS.length - 1));
    double units = Math.rint(size * TENS[places]);
    if (size < 1e-3 || units >= EIGHT_DIGITS || units / TENS[places] != size) {
      return write(value, out, at);
    }
    long digits = text((long) units);
    int leading = Math.min(7 - places, Long.numberOfTrailingZeros(digits ^ ZEROS) / Byte.SIZE);
    int trailing = Math.min(places - 1, Long.numberOfLeadingZeros(digits ^ ZEROS) / Byte.SIZE);
    int first = at + (int) (Double.doubleToRawLongBits(value) >>> 63);
    int point = first + 8 - places - leading;
    out[at] = '-';
    WORDS.set(out, first, digits >>> (Byte.SIZE * leading));
    out[point] = '.';
    WORDS.set(out, point + 1, digits >>> (Byte.SIZE * (8 - places)));
    return point + 1 + places - trailing;
  }

  /** Writes a finite number, and returns where it ends. */
  static int write(double value, byte[] out, int at) {
    double size = Math.abs(value);
    long bits = Double.doubleToRawLongBits(size);
    // Below a power of two the doubles lie closer than above it, which shortest() does not know.
    if (size < 1e-3 || size >= 1e7 || (bits & FRACTION) == 0) {
      byte[] text = NumberOutput.toString(value, true).getBytes(StandardCharsets.ISO_8859_1);
      System.arraycopy(text, 0, out, at, text.length);
      return at + text.length;
    }
    int halvings = FRACTION_BITS - Math.getExponent(size);
    // With this many decimals, neighbouring doubles are 1 to 10 units of the last one apart.
    int decimals = ((halvings * 1233) >> 12) + 1;
    long digits = shortest((bits & FRACTION) + FRACTION + 1, FIVES[decimals], halvings - decimals);
    out[at] = '-';
    return plain(digits, decimals, out, value < 0 ? at + 1 : at);
  }

  /**
   * Of the whole numbers within half a {@code step} of {@code significand × step}, both over 2 to
   * the {@code shift}: the multiple of ten if there is one, and otherwise the nearest.
   */
  private static long shortest(long significand, long step, int shift) {
    long low = significand * step;
    long whole = (Math.multiplyHigh(significand, step) << -shift) | (low >>> shift);
    long one = 1L << shift;
    long rest = low & (one - 1);
    long last = whole % 10;
    long aboveTen = last * one + rest;
    if (2 * aboveTen < step) {
      return whole - last;
    }
    if (2 * (10 * one - aboveTen) < step) {
      return whole - last + 10;
    }
    return 2 * rest + (whole & 1) > one ? whole + 1 : whole;
  }

  /** Writes 16 or 17 digits with a point before the last {@code decimals}, less trailing zeros. */
  private static int plain(long digits, int decimals, byte[] out, int at) {
    boolean seventeen = digits >= EIGHT_DIGITS * EIGHT_DIGITS;
    int before = (seventeen ? 17 : 16) - decimals;
    WORDS.set(out, at, ZEROS);
    int first = at + (before > 0 ? 1 : 2 - before);
    long upper = digits / EIGHT_DIGITS;
    out[first] = (byte) ('0' + upper / EIGHT_DIGITS);
    int sixteen = seventeen ? first + 1 : first;
    WORDS.set(out, sixteen, text(upper % EIGHT_DIGITS));
    WORDS.set(out, sixteen + 8, text(digits - upper * EIGHT_DIGITS));
    for (int i = 0; i < before; i++) {
      out[at + i] = out[first + i];
    }
    int point = at + Math.max(before, 1);
    out[point] = '.';
    int end = sixteen + 16;
    while (out[end - 1] == '0' && end > point + 2) {
      end--;
    }
    return end;
  }

  /** Eight digits, the first in the lowest byte: split into fours, pairs and digits all at once. */
  private static long text(long number) {
    long fours = (number / 10_000) | (number % 10_000 << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
    long pairs = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((pairs * 103) >>> 10) & 0x000F_000F_000F_000FL;
    return ZEROS | tens | ((pairs - 10 * tens) << 8);
  }
}
