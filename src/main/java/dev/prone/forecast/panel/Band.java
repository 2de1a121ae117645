package dev.prone.forecast.panel;

/**
 * Steps ahead that share one regression: 1, 2 to 3, 4 to 9, 10 to 27 and so on.
 *
 * @param index from 0
 */
record Band(int index, int first, int last) {
  static final Band NEAREST = new Band(0, 1, 1);
  static final int GROWTH = 3;

  /** Multiples of the golden ratio lie evenly, and keep no cycle's beat. */
  private static final double GOLDEN = 0.6180339887498949;

  /** One of so many places, from 0, such that turns in a row are spread over them. */
  static int spread(long turn, int places) {
    double turns = turn * GOLDEN;
    return (int) (places * (turns - Math.floor(turns)));
  }

  Band next() {
    return new Band(index + 1, last + 1, GROWTH * last);
  }

  double middle() {
    return (first + last) / 2.0;
  }
}
