package dev.prone.forecast.automatic;

/** How many of the stream's steps lie between the values of a channel that reports less often. */
final class ReportingInterval {
  /** The evidence that changes a stride: little at first, and much once it has served. */
  private static final int YOUNG_DOUBT = 3;

  private static final int SETTLED_DOUBT = 32;
  private static final int SETTLED_AFTER = 16;
  private static final int LONGEST = 1 << 20;

  private int steps = 1;
  private int fitted;
  private int doubt;
  private int shortest;

  int steps() {
    return steps;
  }

  /** Whether a value that has not come after this many steps is missing, not just late. */
  boolean isOverdue(long waited) {
    return waited >= steps + steps / 2;
  }

  /** Takes the steps between two values, and tells whether the stride has changed. */
  boolean changesWith(long gap) {
    boolean early = 2 * gap <= steps;
    if (!early && gap < 1.6 * steps) {
      fitted = Math.min(fitted + 1, SETTLED_AFTER);
      doubt = Math.max(0, doubt - 3);
      return false;
    }
    shortest = (int) Math.min(gap, doubt == 0 ? LONGEST : shortest);
    // Missing values explain a long gap, but nothing explains a short one.
    doubt += early ? 4 : 1;
    if (doubt < (fitted < SETTLED_AFTER ? YOUNG_DOUBT : SETTLED_DOUBT) || shortest == steps) {
      return false;
    }
    steps = shortest;
    fitted = 0;
    doubt = 0;
    return true;
  }
}
