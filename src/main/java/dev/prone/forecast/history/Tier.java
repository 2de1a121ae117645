package dev.prone.forecast.history;

import java.util.Arrays;

/**
 * The entries of a {@link History} that have one resolution, in a ring. They are floats that count
 * from a recent entry, so that a level which keeps rising loses no digits.
 */
final class Tier {
  private static final int FIRST_LENGTH = 8;

  private int capacity;
  private float[] ring = new float[FIRST_LENGTH];
  private double base;
  private long first;
  private long end;

  /** For restoring one. */
  Tier() {}

  /** With room for a power of two of entries. */
  Tier(int capacity) {
    this.capacity = capacity;
  }

  /** The index of the oldest entry. */
  long first() {
    return first;
  }

  /** One past the index of the newest. */
  long end() {
    return end;
  }

  boolean isFull() {
    return end - first == capacity;
  }

  /** NaN if it is missing, or not here. */
  double get(long index) {
    return index < first || index >= end ? Double.NaN : base + ring[place(index)];
  }

  /** Writes how far so many entries, from this one back, lie from it; 0 for one that is missing. */
  void differences(long index, float[] into, int count) {
    int newest = place(index);
    for (int back = 0; back < count; back++) {
      float difference = ring[(newest - back) & (ring.length - 1)] - ring[newest];
      into[back] = Float.isNaN(difference) ? 0 : difference;
    }
  }

  void set(long index, double value) {
    ring[place(index)] = (float) (value - base);
  }

  private int place(long index) {
    return (int) index & (ring.length - 1);
  }

  void add(double value) {
    if (end - first == ring.length) {
      ring = Arrays.copyOf(ring, 2 * ring.length);
    }
    if (place(end) == 0 && !Double.isNaN(value)) {
      for (int i = 0; i < ring.length; i++) {
        ring[i] = (float) (ring[i] + (base - value));
      }
      base = value;
    }
    set(end++, value);
  }

  /** Drops so many of the oldest entries, and returns the mean of those that are not missing. */
  double removeOldest(int count) {
    double sum = 0;
    int known = 0;
    for (int i = 0; i < count; i++) {
      double value = get(first);
      first++;
      if (!Double.isNaN(value)) {
        sum += value;
        known++;
      }
    }
    return sum / known;
  }

  /** Passes over so many entries, when it holds none that is not missing. */
  void moveOn(long entries) {
    first += entries;
    end += entries;
  }
}
