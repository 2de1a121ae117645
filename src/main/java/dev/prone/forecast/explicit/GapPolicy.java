package dev.prone.forecast.explicit;

/**
 * Decides whether to learn from a window whose older lags were filled in. That spoils an exact fit,
 * so it is done only while complete windows are rare.
 */
final class GapPolicy {
  private static final double STARVING_SHARE = 0.15;

  /** The share is averaged over this many window lengths, so that one hole cannot starve it. */
  private static final int WINDOWS = 2;

  private double exactShare = 1;
  private long exactPairs;

  boolean admits(Window start) {
    return start.isExact() || (start.isBridged() && exactShare < STARVING_SHARE);
  }

  /** Counts a window that a complete row followed, whether or not it was admitted. */
  void count(Window start) {
    if (start.isBridged()) {
      exactShare += ((start.isExact() ? 1 : 0) - exactShare) / (WINDOWS * (start.length() + 1));
      exactPairs += start.isExact() ? 1 : 0;
    }
  }

  /** Whether real values alone could have settled a model, which may then fill the holes. */
  boolean trusts(int unknowns) {
    return exactPairs >= 2L * unknowns;
  }
}
