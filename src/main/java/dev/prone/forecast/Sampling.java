package dev.prone.forecast;

import dev.prone.support.Internal;

/** How a stream's readings become the even steps that are learned and forecast. */
@Internal
public enum Sampling {
  /** Each reading is a step. */
  EVEN,
  /** Readings come at their own moments, and a value holds until the next. */
  HELD,
  /** A step is the mean of the readings within it, and is dated at its end. */
  AVERAGED
}
