package dev.prone.support;

import java.util.stream.IntStream;

/** Picks a fixed sample of a field's values. */
@Internal
public final class Spread {
  private Spread() {}

  /** Ascending indices, staggered so that the points of a grid do not all lie in one column. */
  public static int[] evenly(int size, int count) {
    int interval = size / count;
    return IntStream.range(0, count).map(i -> i * interval + i * 37 % interval).toArray();
  }
}
