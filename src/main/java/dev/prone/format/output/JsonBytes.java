package dev.prone.format.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.prone.forecast.Time;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** JSON written straight into bytes, for forecasts: with a generator they cost twice as much. */
final class JsonBytes {
  static final byte[] NULL = ascii("null");

  private static final int DAY = 86_400;
  private static final long YEAR_10000 = 253_402_300_800L;
  private static final byte[] BLANK_TIME = ascii("\"0000-00-00T00:00:00");

  private byte[] bytes;
  private int size;

  JsonBytes(int expected) {
    bytes = new byte[expected + Decimals.ROOM];
  }

  static byte[] ascii(String syntax) {
    return syntax.getBytes(UTF_8);
  }

  /** Whether it stands in a JSON string as it is, in one byte. */
  static boolean isPlain(char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  }

  /** As a JSON string. */
  static byte[] quoted(String text) {
    byte[] quoted = new byte[text.length() + 2];
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (!isPlain(letter)) {
        return Json.write(text);
      }
      quoted[i + 1] = (byte) letter;
    }
    quoted[0] = '"';
    quoted[quoted.length - 1] = '"';
    return quoted;
  }

  JsonBytes raw(byte[] json) {
    room(json.length);
    System.arraycopy(json, 0, bytes, size, json.length);
    size += json.length;
    return this;
  }

  JsonBytes raw(char mark) {
    room(1);
    bytes[size++] = (byte) mark;
    return this;
  }

  /** Writes null for what is not finite. */
  JsonBytes number(double value) {
    if (!Double.isFinite(value)) {
      return raw(NULL);
    }
    room(Decimals.ROOM);
    size = Decimals.write(value, bytes, size);
    return this;
  }

  /** An array of numbers, as they are once they are rounded. */
  JsonBytes numbers(double[] values, Rounding rounding) {
    for (int i = 0; i < values.length; i++) {
      double value = rounding.apply(values[i]);
      raw(i == 0 ? '[' : ',');
      if (rounding.keepsAll() || !Double.isFinite(value)) {
        number(value);
      } else {
        room(Decimals.ROOM);
        size = Decimals.write(value, rounding.decimals(), bytes, size);
      }
    }
    return raw(']');
  }

  JsonBytes count(long value) {
    room(Decimals.ROOM);
    size = NumberOutput.outputLong(value, bytes, size);
    return this;
  }

  JsonBytes time(@Nullable Time time) {
    if (!(time instanceof Time.Dated dated)) {
      return number(time == null ? Double.NaN : time.value());
    }
    long seconds = dated.instant().getEpochSecond();
    return seconds >= 0 && seconds < YEAR_10000
        ? instant(dated.instant())
        : raw(quoted(dated.instant().toString()));
  }

  /** What {@link Instant#toString} gives. */
  private JsonBytes instant(Instant instant) {
    LocalDate date = LocalDate.ofEpochDay(instant.getEpochSecond() / DAY);
    int second = (int) (instant.getEpochSecond() % DAY);
    raw(BLANK_TIME);
    digits(date.getYear(), size - 15, 4);
    digits(date.getMonthValue(), size - 12, 2);
    digits(date.getDayOfMonth(), size - 9, 2);
    digits(second / 3600, size - 6, 2);
    digits(second / 60 % 60, size - 3, 2);
    digits(second % 60, size, 2);
    int nanos = instant.getNano();
    if (nanos > 0) {
      raw('.').room(9);
      digits(nanos, size + 9, 9);
      size += nanos % 1_000_000 == 0 ? 3 : nanos % 1000 == 0 ? 6 : 9;
    }
    return raw('Z').raw('"');
  }

  private void digits(int value, int end, int count) {
    for (int at = end - 1, rest = value; at >= end - count; at--, rest /= 10) {
      bytes[at] = (byte) ('0' + rest % 10);
    }
  }

  private void room(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }
}
