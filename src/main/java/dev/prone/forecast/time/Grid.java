package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns readings at any times into rows at even steps. A channel's value holds until its next, or
 * is averaged with the others of its step.
 */
final class Grid {
  private static final double ROUNDING = 1e-6;

  /** Bounds the work that one reading causes: a longer silence is a gap. */
  private static final int MAX_STEPS = 2000;

  /** A channel has an outage once it is silent for this many times as long as it ever is. */
  private static final double OUTAGE = 4;

  /** The habit of silence fades slowly, and one outage can no more than double it. */
  private static final double FADES = 1 - 1.0 / 500;

  private static final double GROWTH = 2;

  // A channel's cells. A stale value dates from before a gap: it is the best guess, but makes no
  // row.
  private static final int VALUE = 0;
  private static final int TIME = 1;
  private static final int SILENCE = 2;
  private static final int MEAN = 3;
  private static final int COUNT = 4;
  private static final int STALE = 5;
  private static final int DELAY = 6;
  private static final int LAG = 7;

  private static final double[] UNHEARD = {Double.NaN, 0, 0, 0, 0, 1, 0, 0};

  private final double step;
  private final boolean averaged;

  /** No silence this short is an outage. */
  private final double shortest;

  private final List<double[]> channels = new ArrayList<>();

  /** The time of step 0; NaN after a gap. */
  private double anchor = Double.NaN;

  private long next;
  private int extraSteps;

  Grid(double step, boolean averaged, double usualSilence) {
    this.step = step;
    this.averaged = averaged;
    this.shortest = Math.max(step, usualSilence);
  }

  double step() {
    return step;
  }

  boolean isAveraged() {
    return averaged;
  }

  int width() {
    return channels.size();
  }

  void widen(int width) {
    while (channels.size() < width) {
      channels.add(UNHEARD.clone());
    }
  }

  void forget(int channel) {
    widen(channel + 1);
    channels.set(channel, UNHEARD.clone());
  }

  /** Whether a reading at this time continues what came before. */
  boolean reaches(double time) {
    return position(time) - next < MAX_STEPS && channels.stream().anyMatch(c -> holds(c, time));
  }

  /**
   * After a gap nothing holds, but the channels keep their habits.
   *
   * @param offset of the local clock, on which averaged steps begin at round times
   */
  void restart(double time, double offset) {
    for (double[] channel : channels) {
      channel[STALE] = 1;
      channel[MEAN] = channel[COUNT] = 0;
    }
    anchor = averaged ? step * Math.ceil((time + offset) / step - ROUNDING) - offset : time;
    next = 0;
  }

  private double position(double time) {
    return (time - anchor) / step;
  }

  /** A reading this many steps from a step's time stands for it, so that jitter skips none. */
  private double near() {
    return averaged ? ROUNDING : Intervals.ON_BEAT;
  }

  /** The next row that lies before a reading at this time, and so owes it nothing; or null. */
  @Nullable TimedRow rowBefore(double time, boolean dated) {
    return next < position(time) - near() ? close(dated) : null;
  }

  /**
   * Takes a reading, and returns the row that it completes, if any.
   *
   * @param now the time of the stream's newest reading
   */
  @Nullable TimedRow add(double[] values, double time, double now, boolean dated) {
    boolean complete = next <= position(now) + near();
    for (int c = 0; c < values.length; c++) {
      double[] channel = channels.get(c);
      if (!Double.isNaN(values[c])) {
        double silence = Double.isNaN(channel[VALUE]) ? 0 : time - channel[TIME];
        double most = Math.max(GROWTH * habit(channel), holds(channel, time) ? silence : 0);
        channel[SILENCE] = Math.max(FADES * channel[SILENCE], Math.min(silence, most));
        channel[VALUE] = values[c];
        channel[TIME] = time;
        channel[STALE] = 0;
        channel[LAG] = now - time;
        channel[MEAN] += (values[c] - channel[MEAN]) / ++channel[COUNT];
      }
      // A channel that came in order for the step before is waited for, until a later step begins.
      complete &=
          !(keepsStep(channel)
              && channel[LAG] == 0
              && Math.abs(stepsAfterRow(channel[TIME])) <= near());
    }
    return complete ? close(dated) : null;
  }

  /** Adds an older reading to the means, if their step has not ended. */
  void addToMeans(double[] values, double time) {
    for (int c = 0; averaged && stepsBack(time) < 0 && c < values.length; c++) {
      double[] channel = channels.get(c);
      if (!Double.isNaN(values[c])) {
        channel[MEAN] += (values[c] - channel[MEAN]) / ++channel[COUNT];
      }
    }
  }

  private double habit(double[] channel) {
    return Math.max(shortest, channel[SILENCE]);
  }

  private boolean holds(double[] channel, double time) {
    return channel[STALE] == 0 && time - channel[TIME] <= OUTAGE * habit(channel);
  }

  private boolean keepsStep(double[] channel) {
    return channel[STALE] == 0 && channel[SILENCE] < Resampler.JITTER * step;
  }

  /** Ends a step. A channel that has an outage is NaN in its row. */
  private TimedRow close(boolean dated) {
    // The first mean is of only a part of its step, so no pair begins at it.
    int steps = next > (averaged ? 1 : 0) ? 1 : 0;
    double time = anchor + step * next++;
    double[] row = new double[channels.size()];
    for (int c = 0; c < row.length; c++) {
      double[] channel = channels.get(c);
      boolean reported = channel[COUNT] > 0;
      row[c] = reported ? inStep(c) : holds(channel, time) ? channel[VALUE] : Double.NaN;
      if (reported && !averaged && row.length > 1) {
        channel[DELAY] = keepsStep(channel) ? Math.max(0, time - channel[TIME]) / step : 0;
      }
      channel[MEAN] = channel[COUNT] = 0;
    }
    double delay = channels.stream().mapToDouble(channel -> channel[DELAY]).max().orElse(0);
    int wanted = row.length == 1 || averaged ? 0 : 1 + (int) Math.round(delay);
    // A new horizon costs the forecaster some work, so jitter must not move it.
    extraSteps = wanted > extraSteps || 2 * (wanted + 1) < extraSteps ? wanted : extraSteps;
    return new TimedRow(row, steps, time, dated, step);
  }

  /** NaN if the channel has not reported since the last step ended. */
  double inStep(int channel) {
    double[] cells = channels.get(channel);
    return cells[COUNT] == 0 ? Double.NaN : cells[averaged ? MEAN : VALUE];
  }

  double value(int channel) {
    return channels.get(channel)[VALUE];
  }

  double time(int channel) {
    return channels.get(channel)[TIME];
  }

  /** By how many steps the rows trail a channel that reports once a step, but between them. */
  double delay(int channel) {
    return channels.get(channel)[DELAY];
  }

  /** How many steps past the horizon a row's path must reach, for channels that come apart. */
  int extraSteps() {
    return extraSteps;
  }

  /** Whether a row has been made since the last gap. */
  boolean hasRow() {
    return next > 0;
  }

  /** How many steps a time lies after the latest row; a little below 0 for an early reading. */
  double stepsAfterRow(double time) {
    return position(time) - (next - 1);
  }

  /** From the latest row to the one that a reading at this time belongs to. */
  double stepsBack(double time) {
    return Math.floor(near() - stepsAfterRow(time));
  }

  void shift(int channel, double jump) {
    double[] cells = channels.get(channel);
    cells[VALUE] += jump;
    cells[MEAN] += cells[COUNT] > 0 ? jump : 0;
  }

  State save() {
    return new State()
        .put("anchor", anchor)
        .put("next", next)
        .put("extraSteps", extraSteps)
        .put("step", step)
        .put("averaged", averaged)
        .put("shortest", shortest)
        .put("channels", channels.stream().map(double[]::clone).toArray(double[][]::new));
  }

  static Grid restore(State state) {
    Grid restored =
        new Grid(
            state.getDouble("step"), state.getBoolean("averaged"), state.getDouble("shortest"));
    restored.anchor = state.getDouble("anchor");
    restored.extraSteps = state.getInt("extraSteps");
    restored.next = state.getLong("next");
    restored.channels.addAll(Arrays.asList(state.getRows("channels")));
    return restored;
  }
}
