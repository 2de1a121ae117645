package dev.prone.forecast.automatic;

import dev.prone.forecast.history.History;
import dev.prone.forecast.history.Scale;
import dev.prone.forecast.screen.Screen;
import dev.prone.forecast.time.OlderRow;

/** Writes a channel's older readings into its history, in the terms of their neighbours there. */
final class Backfill {
  /** The older reading that came last. */
  private double previous = Double.NaN;

  /** What was added to a counter's last one, scaled, for the resets that have come since. */
  private double shift;

  /** The counter's value last written. */
  private double written = Double.NaN;

  /** The first step of the entry last written, and how many values that is the mean of. */
  private long entry = -1;

  private int merged;

  /** Whether a step can take the row's value. */
  boolean hasRoom(History history, long index, OlderRow row) {
    boolean replaces = row.unseen() && row.held() && history.isRecent(index);
    return history.lacks(index) || replaces || continuesMean(history, index, row);
  }

  private boolean continuesMean(History history, long index, OlderRow row) {
    return history.entryOf(index) == entry
        && !history.isStandIn(index)
        && !Double.isNaN(history.meanAt(index))
        && (!history.isRecent(index) || (row.unseen() && !row.held()));
  }

  /** Whether a reading is no bad value. A counter's and an angle's lie anywhere. */
  boolean believes(double reading, Screen screen, boolean anywhere, OlderRow row) {
    boolean believed =
        screen.admitsOlder(
            reading, anywhere ? reading : reading == previous ? Double.NaN : previous);
    // A reading that is then rejected as a duplicate must leave no trace.
    previous = believed || row.unseen() ? reading : previous;
    return believed;
  }

  /**
   * Puts a reading in its step.
   *
   * @param turn an angle's full turn, and otherwise 0
   */
  void write(
      History history,
      long index,
      double reading,
      OlderRow row,
      Scale scale,
      boolean counter,
      double turn) {
    if (scale.unit() == 0) {
      scale.include(reading);
    }
    double value = scale.scaled(reading);
    if (counter) {
      value =
          continuous(value, history.observedBeside(index, -1), history.observedBeside(index, 1));
    } else if (turn > 0 && scale.unit() > 0) {
      double before = history.observedBeside(index, -1);
      double neighbour = Double.isNaN(before) ? history.observedBeside(index, 1) : before;
      double remainder = Math.IEEEremainder(value - neighbour, turn / scale.unit());
      value = Double.isNaN(neighbour) ? value : neighbour + remainder;
    }
    scale.include(counter || turn > 0 ? scale.unscaled(value) : reading);
    merged = continuesMean(history, index, row) ? merged + 1 : 1;
    entry = history.entryOf(index);
    history.set(
        index,
        merged == 1 ? value : history.meanAt(index) + (value - history.meanAt(index)) / merged);
  }

  /** A total from before a reset fits neither neighbour. Its rises count, from the one before. */
  private double continuous(double total, double before, double after) {
    if (Double.isNaN(before) || (total >= before && total <= after)) {
      shift = 0;
    } else if (total + shift < before
        || (total + shift > after && after >= before && !follows(before))) {
      shift = before - total;
    }
    written = total + shift;
    return written;
  }

  private boolean follows(double before) {
    return merged > 1 || Math.abs(before - written) <= 1e-5 * Math.abs(written);
  }
}
