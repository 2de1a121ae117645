package dev.prone.forecast.input;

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

  /** The readings that it takes to change a step, and to give up the grid. */
  private static final int PATIENCE = 64;

  private static final int EVEN_AGAIN = 256;

  private RecentIntervals intervals = new RecentIntervals();
  private Bursts bursts = new Bursts();
  private LeadingChannel leading = new LeadingChannel();

  /** NaN while readings are even steps. */
  private double step = Double.NaN;

  /** A bit for each of the last readings, set if it was not one step after the one before. */
  private int uneven;

  private int disagreed;

  double step() {
    return step;
  }

  /** How long the sender is in the habit of keeping silent. */
  double usualSilence() {
    return intervals.longest();
  }

  void add(Timeline.Placement placement, double[] values, double time, boolean dated) {
    double interval = placement.interval();
    leading.add(values, time, interval > 0);
    if (!(interval > 0)) {
      return;
    }
    intervals.add(interval);
    bursts.add(interval);
    uneven = (uneven << 1) | (placement.steps() != 1 || interval < 0.5 * placement.step() ? 1 : 0);
    if (!Double.isNaN(step)
        || Integer.bitCount(uneven) >= 3
        || bursts.period() > 0
        || leading.isInterleaved()
        || leading.speaksOnChange()) {
      reconsider(dated);
    }
  }

  private void reconsider(boolean dated) {
    // Daily readings that skip weekends are for the calendar.
    boolean onChange = leading.speaksOnChange() && !(dated && CalendarStep.suits(leading.step()));
    double beat =
        Double.isNaN(bursts.period()) && leading.isInterleaved() ? leading.step() : bursts.period();
    double usual = onChange ? leading.step() : intervals.unevenInterval();
    if (beat > 0 && !onChange) {
      double round = roundedDown(1.03 * beat, dated);
      propose(
          round > 0.97 * beat ? round : beat,
          leading.isSteady() || bursts.period() > 0 ? STEADY_DRIFT : UNEVEN_DRIFT);
    } else if (usual > 0) {
      propose(
          roundedDown(1.03 * usual / (leading.toggles() ? STEPS_PER_SWITCH : 1), dated),
          UNEVEN_DRIFT);
    } else if (!Double.isNaN(step)) {
      disagreed = differs(intervals.median(), STEADY_DRIFT) ? disagreed + 1 : 0;
      step = disagreed < EVEN_AGAIN ? step : Double.NaN;
    }
  }

  private void propose(double proposed, double drift) {
    disagreed = differs(proposed, drift) ? disagreed + 1 : 0;
    if (Double.isNaN(step) || disagreed >= PATIENCE) {
      step = proposed;
      disagreed = 0;
    }
  }

  private boolean differs(double other, double factor) {
    return other > factor * step || step > factor * other;
  }

  private static double roundedDown(double interval, boolean dated) {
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
    return new State()
        .put("step", step)
        .put("uneven", uneven)
        .put("disagreed", disagreed)
        .put("intervals", intervals.save())
        .put("bursts", bursts.save())
        .put("leading", leading.save());
  }

  static GridFinder restore(State state) {
    GridFinder restored = new GridFinder();
    restored.step = state.getDouble("step");
    restored.uneven = state.getInt("uneven");
    restored.disagreed = state.getInt("disagreed");
    restored.intervals = RecentIntervals.restore(state.getChild("intervals"));
    restored.bursts = Bursts.restore(state.getChild("bursts"));
    restored.leading = LeadingChannel.restore(state.getChild("leading"));
    return restored;
  }
}
