package dev.prone.forecast.explicit;

import dev.prone.forecast.Layout;
import dev.prone.support.State;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The latest readings of a trajectory, with their holes filled. Immutable, so that a reading can be
 * tried out and then rejected.
 */
public final class Window {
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
  private record Runs(int joined, int bridged, int complete) {
    static final Runs NONE = new Runs(0, 0, 0);
  }

  private final int rows;
  private final double[] lags;
  private final double[] lastSeen;

  /** For each channel, the steps since it had a value. */
  private final long[] missing;

  private final Runs runs;

  private Window(int rows, double[] lags, double[] lastSeen, long[] missing, Runs runs) {
    this.rows = rows;
    this.lags = lags;
    this.lastSeen = lastSeen;
    this.missing = missing;
    this.runs = runs;
  }

  public static Window empty(Layout layout) {
    double[] unknown = new double[layout.channels().size()];
    Arrays.fill(unknown, Double.NaN);
    int rows = layout.delays() + 1;
    return new Window(rows, repeated(unknown, rows), unknown, NONE_MISSING, Runs.NONE);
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
      double[] nothing = new double[row.length];
      Arrays.fill(nothing, Double.NaN);
      window = window.push(nothing, filling);
    }
    return window.push(row, filling);
  }

  /** The window at the first row of a trajectory, which stands in for the rows before it. */
  public Window restart(double[] row) {
    if (isComplete(row)) {
      return new Window(rows, repeated(row, rows), row, NONE_MISSING, new Runs(1, 1, 1));
    }
    long[] absent = new long[row.length];
    Arrays.setAll(absent, c -> Double.isNaN(row[c]) ? LONGEST_HOLE + 1 : 0);
    return new Window(rows, repeated(row, rows), filled(row, lastSeen), absent, new Runs(1, 0, 0));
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
    return new Window(rows, shifted, complete ? row : filled(row, lastSeen), absent, longer);
  }

  private void interpolate(double[] shifted, int channel) {
    double end = shifted[channel];
    // A channel that this trajectory has not had yet must not lean on the one before.
    double start = Double.isNaN(lags[channel]) ? end : lastSeen[channel];
    for (int lag = 1; lag < rows && lag <= missing[channel]; lag++) {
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
    return Math.min(run + 1, rows);
  }

  /** NaN for a channel that this trajectory has not had yet. */
  public double[] lags() {
    return lags;
  }

  /** Each channel's last real value, of any trajectory. */
  double[] lastSeen() {
    return lastSeen;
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
    return runs.joined == rows && isKnown();
  }

  boolean endsComplete() {
    return runs.complete > 0;
  }

  /** Whether the newest row is real, and the older ones have short holes at worst. */
  boolean isBridged() {
    return endsComplete() && runs.bridged == rows;
  }

  /** Whether every value is real. */
  boolean isExact() {
    return runs.complete == rows;
  }

  State save() {
    State state =
        new State()
            .put("lags", lags)
            .put("missing", missing)
            .put("runs", new long[] {runs.joined, runs.bridged, runs.complete});
    return endsComplete() ? state : state.put("lastSeen", lastSeen);
  }

  static Window restore(Layout layout, State state) {
    double[] lags = state.getDoubles("lags");
    long[] runs = state.getLongs("runs");
    return new Window(
        layout.delays() + 1,
        lags,
        state.has("lastSeen")
            ? state.getDoubles("lastSeen")
            : Arrays.copyOf(lags, layout.channels().size()),
        state.getLongs("missing"),
        new Runs((int) runs[0], (int) runs[1], (int) runs[2]));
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
