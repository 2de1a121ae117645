package dev.prone.forecast.time;

import java.util.ArrayList;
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

  /** One channel's latest value, and its habits. */
  static final class Held {
    double value = Double.NaN;
    double time;

    /** The value dates from before a gap: it is the best guess, but makes no row. */
    boolean stale = true;

    /** The longest that it is in the habit of keeping. */
    double silence;

    /** Of its values in the present step. */
    double mean;

    double count;

    /** By how many steps the rows trail it, if it reports once a step, but between them. */
    double delay;

    /** How far its latest value lay behind the stream's newest. */
    double lag;
  }

  private double step;
  private boolean averaged;

  /** No silence this short is an outage. */
  private double shortest;

  private final List<Held> channels = new ArrayList<>();

  /** The time of step 0; NaN after a gap. */
  private double anchor = Double.NaN;

  private long next;
  private int extraSteps;

  Grid(double step, boolean averaged, double usualSilence) {
    this.step = step;
    this.averaged = averaged;
    this.shortest = Math.max(step, usualSilence);
  }

  /** For restoring one. */
  Grid() {}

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
      channels.add(new Held());
    }
  }

  void forget(int channel) {
    widen(channel + 1);
    channels.set(channel, new Held());
  }

  /** Whether a reading at this time continues what came before. */
  boolean reaches(double time) {
    for (Held channel : channels) {
      if (holds(channel, time)) {
        return position(time) - next < MAX_STEPS;
      }
    }
    return false;
  }

  /**
   * After a gap nothing holds, but the channels keep their habits.
   *
   * @param offset of the local clock, on which averaged steps begin at round times
   */
  void restart(double time, double offset) {
    for (Held channel : channels) {
      channel.stale = true;
      channel.mean = channel.count = 0;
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
      Held channel = channels.get(c);
      if (!Double.isNaN(values[c])) {
        double silence = Double.isNaN(channel.value) ? 0 : time - channel.time;
        double most = Math.max(GROWTH * habit(channel), holds(channel, time) ? silence : 0);
        channel.silence = Math.max(FADES * channel.silence, Math.min(silence, most));
        channel.value = values[c];
        channel.time = time;
        channel.stale = false;
        channel.lag = now - time;
        channel.mean += (values[c] - channel.mean) / ++channel.count;
      }
      // A channel that came in order for the step before is waited for, until a later step begins.
      complete &=
          !(keepsStep(channel)
              && channel.lag == 0
              && Math.abs(stepsAfterRow(channel.time)) <= near());
    }
    return complete ? close(dated) : null;
  }

  /** Adds an older reading to the means, if their step has not ended. */
  void addToMeans(double[] values, double time) {
    for (int c = 0; averaged && stepsBack(time) < 0 && c < values.length; c++) {
      Held channel = channels.get(c);
      if (!Double.isNaN(values[c])) {
        channel.mean += (values[c] - channel.mean) / ++channel.count;
      }
    }
  }

  private double habit(Held channel) {
    return Math.max(shortest, channel.silence);
  }

  private boolean holds(Held channel, double time) {
    return !channel.stale && time - channel.time <= OUTAGE * habit(channel);
  }

  private boolean keepsStep(Held channel) {
    return !channel.stale && channel.silence < Resampler.JITTER * step;
  }

  /** Ends a step. A channel that has an outage is NaN in its row. */
  private TimedRow close(boolean dated) {
    // The first mean is of only a part of its step, so no pair begins at it.
    int steps = next > (averaged ? 1 : 0) ? 1 : 0;
    double time = anchor + step * next++;
    double[] row = new double[channels.size()];
    double delay = 0;
    for (int c = 0; c < row.length; c++) {
      Held channel = channels.get(c);
      boolean reported = channel.count > 0;
      row[c] = reported ? inStep(c) : holds(channel, time) ? channel.value : Double.NaN;
      if (reported && !averaged && row.length > 1) {
        channel.delay = keepsStep(channel) ? Math.max(0, time - channel.time) / step : 0;
      }
      delay = Math.max(delay, channel.delay);
      channel.mean = channel.count = 0;
    }
    int wanted = row.length == 1 || averaged ? 0 : 1 + (int) Math.round(delay);
    // A new horizon costs the forecaster some work, so jitter must not move it.
    extraSteps = wanted > extraSteps || 2 * (wanted + 1) < extraSteps ? wanted : extraSteps;
    return new TimedRow(row, steps, time, dated, step);
  }

  /** NaN if the channel has not reported since the last step ended. */
  double inStep(int channel) {
    Held held = channels.get(channel);
    return held.count == 0 ? Double.NaN : averaged ? held.mean : held.value;
  }

  double value(int channel) {
    return channels.get(channel).value;
  }

  double time(int channel) {
    return channels.get(channel).time;
  }

  /** By how many steps the rows trail a channel that reports once a step, but between them. */
  double delay(int channel) {
    return channels.get(channel).delay;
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
    Held held = channels.get(channel);
    held.value += jump;
    held.mean += held.count > 0 ? jump : 0;
  }
}
