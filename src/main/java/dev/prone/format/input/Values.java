package dev.prone.format.input;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A reused workspace that gathers one row of values at a time, all named or all numbered. It bounds
 * the heap that a record's rows take, since a few bytes of text can need hundreds.
 */
final class Values {
  private static final int FIRST_CAPACITY = 16;
  private static final int MAX_KEPT = 1 << 16;
  private static final long MAX_BYTES = Limits.HEAP / 16;
  private static final int BYTES_PER_NAME = 128;
  private static final int BYTES_PER_ROW = 160;

  /** Rows with the same names share one list of channels, which a learner knows at a glance. */
  private static final Cache<List<String>, List<String>> SHARED =
      Caffeine.newBuilder()
          .maximumWeight(Math.min(48 << 20, MAX_BYTES))
          .weigher(
              (List<String> names, List<String> same) ->
                  names.stream().mapToInt(Values::bytesOf).sum())
          .executor(Runnable::run)
          .build();

  record Row(List<String> channels, double[] values) {
    Reading at(@Nullable Time time) {
      return new Reading(time, channels, values);
    }
  }

  private List<String> names = new ArrayList<>();
  private double[] values = new double[FIRST_CAPACITY];
  private int size;
  private long nameBytes;
  private long spent;
  private List<String> latest = List.of();

  private static int bytesOf(String name) {
    return BYTES_PER_NAME + name.length();
  }

  void startRecord() {
    clear();
    spent = 0;
  }

  void clear() {
    if (values.length > MAX_KEPT) {
      values = new double[FIRST_CAPACITY];
      names = new ArrayList<>();
    }
    names.clear();
    nameBytes = 0;
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  void add(String name, double value) {
    nameBytes += bytesOf(name);
    requireRoom(nameBytes);
    add(value);
    names.add(name);
  }

  void add(double value) {
    if (size == Limits.CHANNELS) {
      throw Rejections.tooWide();
    }
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size++] = value;
  }

  /** What was added since the last row. */
  Row take() {
    Row row =
        new Row(
            names.isEmpty() ? Snapshot.numbered(size) : channels(), Arrays.copyOf(values, size));
    spent += BYTES_PER_ROW;
    requireRoom(0);
    clear();
    return row;
  }

  private List<String> channels() {
    // Cheaper than a look-up, since the JSON parser gives the very same strings again.
    if (!names.equals(latest)) {
      List<String> known = SHARED.getIfPresent(names);
      latest = known != null ? known : share(List.copyOf(names));
    }
    return latest;
  }

  private List<String> share(List<String> channels) {
    Set<String> seen = new HashSet<>();
    for (String name : channels) {
      if (!seen.add(Rejections.checkName(name))) {
        throw Rejections.twice(name);
      }
    }
    spent += nameBytes;
    List<String> numbered = Snapshot.numbered(size);
    return SHARED.get(channels, same -> numbered.equals(same) ? numbered : same);
  }

  private void requireRoom(long more) {
    if (spent + more > MAX_BYTES) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The record's readings and names take more than %s MB, a 16th of the heap. Send it in parts, or its values as an array."
              .formatted(MAX_BYTES >> 20));
    }
  }
}
