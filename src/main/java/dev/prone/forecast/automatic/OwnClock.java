package dev.prone.forecast.automatic;

import java.util.Arrays;

/**
 * The steps of a channel that reports more rarely than its stream.
 *
 * @param interval the stream's steps in one of the channel's
 * @param waited the stream's steps since the channel's latest
 */
record OwnClock(int interval, long waited) {
  /** How many of its own steps reach so many of the stream's ahead. */
  int steps(int ofStream) {
    return interval == 1 ? ofStream : (int) ((waited + ofStream) / interval + 1);
  }

  /** Its nearest steps to those of the stream that are to be probed. */
  int[] probes(int[] ofStream) {
    return interval == 1
        ? ofStream
        : Arrays.stream(ofStream).map(step -> Math.max(1, step / interval)).toArray();
  }

  /** At one of the stream's steps, from a path over its own with so many values for each. */
  double at(double[] path, int index, int width, int place) {
    if (interval == 1) {
      return path[width * index + place];
    }
    double position = (waited + index + 1.0) / interval;
    int whole = (int) position;
    double before = whole == 0 ? 0 : path[width * (whole - 1) + place];
    return before + (position - whole) * (path[width * whole + place] - before);
  }
}
