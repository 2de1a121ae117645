package dev.prone.forecast.time;

import dev.prone.support.State;
import java.util.Arrays;

/**
 * Finds a steady step for a sender whose readings are no even steps: one that speaks in bursts, on
 * change, or for each channel at its own moment.
 */
final class GridFinder {
  /** In seconds; each divides a day. */
  private static final double[] ROUND = {
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
  };

  /** By what factor a steady sender, and an uneven one, may drift before the step follows. */
  private static final double STEADY_DRIFT = 1.3;

  private static final double UNEVEN_DRIFT = 6;

  /** A switch tells its whole swing with each reading, which takes a finer step to follow. */
  private static final double STEPS_PER_SWITCH = 4;

  /** A step this near to a round time is that time. */
  private static final double ROUNDING = 0.03;

  /** The intervals that it takes to change a step, and to give up the grid. */
  private static final int PATIENCE = 64;

  private static final int EVEN_AGAIN = 256;

  private LeadingChannel leading = new LeadingChannel();

  /** NaN while readings are even steps. */
  private double step = Double.NaN;

  private int disagreed;

  double step() {
    return step;
  }

  /** How long the sender is in the habit of keeping silent. */
  double usualSilence() {
    return leading.sampling().longest();
  }

  void add(double[] values, double time, boolean continues, boolean dated) {
    if (!leading.add(values, time, continues)) {
      return;
    }
    double usual = leading.sampling().step();
    // Daily readings that skip weekends are for the calendar.
    boolean onChange = leading.speaksOnChange() && !(dated && CalendarStep.suits(usual));
    if (!onChange && !leading.isUneven()) {
      follow(usual, STEADY_DRIFT, EVEN_AGAIN, Double.NaN);
    } else if (!onChange && leading.sampling().isSteady()) {
      double round = roundedDown(usual, dated);
      double beat = round > (1 - ROUNDING) * usual ? round : usual;
      follow(beat, STEADY_DRIFT, PATIENCE, beat);
    } else {
      double round = roundedDown(usual / (leading.toggles() ? STEPS_PER_SWITCH : 1), dated);
      follow(round, UNEVEN_DRIFT, PATIENCE, round);
    }
  }

  /** Takes the next step at once if there is none, or when the sender has drifted for so long. */
  private void follow(double seen, double drift, int patience, double next) {
    disagreed = seen > drift * step || step > drift * seen ? disagreed + 1 : 0;
    if (Double.isNaN(step) || disagreed >= patience) {
      step = next;
      disagreed = 0;
    }
  }

  private static double roundedDown(double usual, boolean dated) {
    double interval = (1 + ROUNDING) * usual;
    if (dated && interval >= ROUND[0]) {
      double day = ROUND[ROUND.length - 1];
      return interval >= day
          ? day * Math.floor(interval / day)
          : Arrays.stream(ROUND).filter(round -> round <= interval).max().orElseThrow();
    }
    double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(interval)));
    return unit * (interval >= 5 * unit ? 5 : interval >= 2 * unit ? 2 : 1);
  }

  State save() {
    return new State().put("step", step).put("disagreed", disagreed).put("leading", leading.save());
  }

  static GridFinder restore(State state) {
    GridFinder restored = new GridFinder();
    restored.step = state.getDouble("step");
    restored.disagreed = state.getInt("disagreed");
    restored.leading = LeadingChannel.restore(state.getChild("leading"));
    return restored;
  }
}
