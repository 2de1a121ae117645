package dev.prone.forecast.time;

import dev.prone.forecast.Time;
import dev.prone.forecast.shared.PathArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All of a young stream's readings, in order of time. While it lasts, the stream can be learned
 * again just as if they had come in that order, with a step that the first intervals did not show.
 */
public final class ReadingLog {
  /** The readings in which the first interval may still prove to have been several steps. */
  public static final int FIRST = 8;

  /** It ends after so many readings in order. Uneven ones may be a part of a backlog. */
  private static final int EVEN = 512;

  private static final int UNEVEN = 2048;
  private static final int MAX_READINGS = 1 << 14;
  private static final int MAX_VALUES = 1 << 18;

  /** However wide the stream, enough to see past one missing reading. */
  private static final int FEWEST = 3;

  /** All are learned again once one in so many was out of order, which bounds the cost. */
  private static final int WORTHWHILE = 8;

  /** A lagging sender's readings stay where they came, up to so many places from their time. */
  private static final int DISPLACED = 1024;

  /** With its values in the order of the stream's channels, of which there may since be more. */
  private record Entry(Time time, double[] values) {}

  private final List<Entry> entries = new ArrayList<>(1);
  private int misplaced;
  private int inOrder;

  public int size() {
    return entries.size();
  }

  public Time time(int index) {
    return entries.get(index).time;
  }

  /** With NaN for the channels that have come since. */
  public double[] values(int index, int channels) {
    double[] own = entries.get(index).values;
    double[] values = PathArrays.missing(channels);
    System.arraycopy(own, 0, values, 0, own.length);
    return values;
  }

  /** Takes a reading that was learned in its turn. */
  public void append(Time time, double[] values) {
    entries.add(new Entry(time, values));
    inOrder++;
  }

  /** Takes one that belongs before others. */
  public void insert(Time time, double[] values) {
    entries.add(after(time), new Entry(time, values));
    misplaced++;
    inOrder = 0;
  }

  private int after(Time time) {
    int low = 0;
    for (int high = entries.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (Timeline.between(entries.get(middle).time, time) >= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether it has a value at this time for each channel that has one here. */
  public boolean contains(Time time, double[] values) {
    int place = after(time);
    double[] lacking = values.clone();
    for (int i = Math.max(0, place - DISPLACED); i < Math.min(size(), place + DISPLACED); i++) {
      double[] row = entries.get(i).values;
      for (int c = 0; c < row.length && time(i).equals(time); c++) {
        lacking[c] = Double.isNaN(row[c]) ? lacking[c] : Double.NaN;
      }
    }
    return Arrays.stream(lacking).allMatch(Double::isNaN);
  }

  public boolean isWorthLearningAgain() {
    return WORTHWHILE * misplaced >= entries.size();
  }

  public void wasLearnedAgain() {
    misplaced = 0;
  }

  /** Whether the stream has outgrown it. One that rejects older readings needs only the first. */
  public boolean isOver(boolean fills, boolean even) {
    int room = MAX_VALUES / entries.get(entries.size() - 1).values.length;
    return entries.size() >= Math.max(FEWEST, Math.min(room, fills ? MAX_READINGS : FIRST))
        || inOrder >= (even ? EVEN : UNEVEN);
  }
}
