package dev.prone.forecast.explicit;

import dev.prone.forecast.Layout;
import dev.prone.forecast.shared.PathArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest readings of a trajectory, with their holes filled. Immutable, so that a reading can be
 * tried out and then rejected.
 *
 * @param lags NaN for a channel that this trajectory has not had yet
 * @param lastSeen each channel's last real value, of any trajectory
 * @param missing for each channel, the steps since it had a value; empty if all are 0
 */
public record Window(double[] lags, double[] lastSeen, long[] missing, Runs runs) {
  /** A channel that is missing for more steps than this is not bridged for learning. */
  private static final int LONGEST_HOLE = 6;

  private static final long[] NONE_MISSING = {};

  /**
   * How holes are filled: by the map's forecast while they are open, or else by the value before.
   *
   * @param trusted whether those guesses stay once a hole has closed, instead of a straight line
   */
  public record Filling(@Nullable LearnedMap map, boolean trusted) {
    public static final Filling PLAIN = new Filling(null, false);

    double[] standIns(double[] lags) {
      double[] guess = map == null ? null : map.rowAfter(lags);
      return guess == null ? lags : guess;
    }
  }

  /** How many of the newest rows are in the trajectory, free of long holes, and free of any. */
  record Runs(int joined, int bridged, int complete) {
    static final Runs NONE = new Runs(0, 0, 0);
  }

  public static Window empty(Layout layout) {
    double[] unknown = PathArrays.missing(layout.channels().size());
    return new Window(repeated(unknown, layout.delays() + 1), unknown, NONE_MISSING, Runs.NONE);
  }

  private int rows() {
    return lags.length / lastSeen.length;
  }

  /**
   * The window once a row has come.
   *
   * @param steps as in {@link TimedRow#steps}
   */
  public Window after(double[] row, int steps, Filling filling) {
    if (steps == 0 || runs.joined == 0) {
      return restart(row);
    }
    Window window = this;
    for (int skipped = 1; skipped < steps; skipped++) {
      window = window.push(PathArrays.missing(row.length), filling);
    }
    return window.push(row, filling);
  }

  /** The window at the first row of a trajectory, which stands in for the rows before it. */
  public Window restart(double[] row) {
    if (isComplete(row)) {
      return new Window(repeated(row, rows()), row, NONE_MISSING, new Runs(1, 1, 1));
    }
    long[] absent = new long[row.length];
    Arrays.setAll(absent, c -> Double.isNaN(row[c]) ? LONGEST_HOLE + 1 : 0);
    return new Window(repeated(row, rows()), filled(row, lastSeen), absent, new Runs(1, 0, 0));
  }

  private Window push(double[] row, Filling filling) {
    boolean complete = isComplete(row);
    double[] newest = complete ? row : filled(row, filling.standIns(lags));
    double[] shifted = StateIndex.shifted(lags, newest);
    for (int c = 0; c < missing.length; c++) {
      boolean closes = missing[c] > 0 && !Double.isNaN(row[c]);
      if (closes && (!filling.trusted || Double.isNaN(lags[c]))) {
        interpolate(shifted, c);
      }
    }
    long[] absent = complete ? NONE_MISSING : absentAfter(row);
    boolean shortHoles = complete || Arrays.stream(absent).allMatch(run -> run <= LONGEST_HOLE);
    Runs longer =
        new Runs(
            grown(runs.joined),
            shortHoles ? grown(runs.bridged) : 0,
            complete ? grown(runs.complete) : 0);
    return new Window(shifted, complete ? row : filled(row, lastSeen), absent, longer);
  }

  private void interpolate(double[] shifted, int channel) {
    double end = shifted[channel];
    // A channel that this trajectory has not had yet must not lean on the one before.
    double start = Double.isNaN(lags[channel]) ? end : lastSeen[channel];
    for (int lag = 1; lag < rows() && lag <= missing[channel]; lag++) {
      shifted[lag * lastSeen.length + channel] = end + (start - end) * lag / (missing[channel] + 1);
    }
    for (int at = channel; at < shifted.length; at += lastSeen.length) {
      shifted[at] = Double.isNaN(shifted[at]) ? end : shifted[at];
    }
  }

  private long[] absentAfter(double[] row) {
    long[] absent = Arrays.copyOf(missing, row.length);
    Arrays.setAll(absent, c -> Double.isNaN(row[c]) ? absent[c] + 1 : 0);
    return absent;
  }

  private int grown(int run) {
    return Math.min(run + 1, rows());
  }

  /** The newest row as it came. */
  double[] observed() {
    if (missing.length == 0) {
      return lastSeen;
    }
    double[] observed = new double[lastSeen.length];
    Arrays.setAll(observed, c -> missing[c] > 0 ? Double.NaN : lastSeen[c]);
    return observed;
  }

  /** The rows of this trajectory that it holds. */
  public int length() {
    return runs.joined;
  }

  /** Whether every channel has a value, real or filled in. */
  public boolean isKnown() {
    return endsComplete() || isComplete(lags);
  }

  /** Whether a forecast can start here. */
  public boolean isFilled() {
    return runs.joined == rows() && isKnown();
  }

  boolean endsComplete() {
    return runs.complete > 0;
  }

  /** Whether the newest row is real, and the older ones have short holes at worst. */
  boolean isBridged() {
    return endsComplete() && runs.bridged == rows();
  }

  /** Whether every value is real. */
  boolean isExact() {
    return runs.complete == rows();
  }

  private static boolean isComplete(double[] values) {
    for (double value : values) {
      if (Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  private static double[] filled(double[] row, double[] standIns) {
    double[] filled = new double[row.length];
    Arrays.setAll(filled, c -> Double.isNaN(row[c]) ? standIns[c] : row[c]);
    return filled;
  }

  private static double[] repeated(double[] row, int times) {
    if (times == 1) {
      return row;
    }
    double[] lags = new double[row.length * times];
    Arrays.setAll(lags, at -> row[at % row.length]);
    return lags;
  }
}
