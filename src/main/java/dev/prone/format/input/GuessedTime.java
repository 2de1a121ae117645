package dev.prone.format.input;

import java.util.Arrays;
import java.util.List;

/**
 * Decides whether one stream's time, which was taken from a key only by guess, is kept. The guess
 * is withdrawn before it would cost more readings than it has placed.
 */
final class GuessedTime {
  private static final int MAX_CREDIT = 128;

  /** A time stands still if so few readings ago it came with the same channels. */
  private static final int RECENT = 8;

  /** Or if so many in a row share it. */
  private static final int MOST_SHARING = 256;

  private static final int RESTORED_AFTER = 20;

  private double previous = Double.NEGATIVE_INFINITY;
  private int sharing;

  /** Hashes of the latest readings' times and channels, the newest first. */
  private final long[] recent = new long[RECENT];

  /** How many readings in a row have had rising times. */
  private int run;

  /** How many readings may yet fail to move on. It is negative while the guess is withdrawn. */
  private int credit = -1;

  /**
   * Notes the next reading. They may come in any order, and each channel in a record of its own.
   */
  boolean isKept(double time, List<String> channels) {
    boolean withdrawn = withdrawn();
    long hash = 31 * Double.doubleToLongBits(time) + channels.hashCode();
    run = time > previous ? Math.min(run + 1, RESTORED_AFTER) : 1;
    sharing = time == previous ? Math.min(sharing + 1, MOST_SHARING) : 0;
    boolean stands =
        sharing == MOST_SHARING || Arrays.stream(recent).anyMatch(each -> each == hash);
    boolean moves = withdrawn ? run == RESTORED_AFTER : !stands;
    System.arraycopy(recent, 0, recent, 1, RECENT - 1);
    recent[0] = hash;
    credit = moves ? Math.min(credit + 1, MAX_CREDIT) : Math.max(credit - 1, -1);
    previous = time;
    return !withdrawn();
  }

  boolean withdrawn() {
    return run > 0 && credit < 0;
  }
}
