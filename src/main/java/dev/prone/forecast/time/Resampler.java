package dev.prone.forecast.time;

import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.support.State;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes even steps of a stream's readings. Mostly each reading is one; where the sender is uneven,
 * or the settings name a step, the steps are those of a {@link Grid}.
 *
 * <p>For each reading call {@link #begin}, then {@link #rowBefore} until it is null, then {@link
 * #rowAt}.
 */
public final class Resampler {
  /** Readings begin to be averaged at this share of the step apart, and stop at the other. */
  private static final double AVERAGED_BELOW = 0.7;

  private static final double AVERAGED_UNTIL = 0.9;

  private @Nullable GridFinder finder;
  private @Nullable CalendarStep calendar;
  private @Nullable Grid grid;

  /** Of the reading under way, and so not saved. */
  private int steps;

  private boolean onWorkingDay;

  /**
   * Takes note of a reading's time, and returns its {@code Outcome.steps}.
   *
   * @param usualInterval between readings, this one included
   * @param finds whether to depart from the readings' own steps unasked
   */
  public int begin(
      Timeline.Placement placement,
      double[] values,
      double usualInterval,
      Settings settings,
      boolean finds) {
    Time time = placement.reading().time();
    steps = placement.steps();
    onWorkingDay = false;
    if (time == null) {
      grid = null;
      calendar = null;
      return steps;
    }
    ZoneId zone = moment(time, 0, usualInterval, settings).zone();
    Grid chosen = chooseGrid(placement, values, time, usualInterval, settings, finds);
    grid = chosen;
    if (chosen != null) {
      calendar = null;
      double offset =
          zone == null ? 0 : Moment.local(time.value(), zone).getOffset().getTotalSeconds();
      boolean continues = chosen.reach(time, values.length, placement.interval() > 0, offset);
      steps = continues ? 1 : 0;
    } else if (zone == null || !CalendarStep.suits(usualInterval)) {
      calendar = null;
    } else if (placement.interval() > 0
        && CalendarStep.suits(Math.max(usualInterval, placement.interval()))) {
      calendar = calendar == null ? new CalendarStep() : calendar;
      int days =
          calendar.add(
              Moment.local(time.value() - placement.interval(), zone),
              Moment.local(time.value(), zone),
              usualInterval,
              finds);
      onWorkingDay = days > 0;
      steps = !onWorkingDay ? steps : days <= Timeline.MAX_STEPS ? days : 0;
    }
    return steps;
  }

  private @Nullable Grid chooseGrid(
      Timeline.Placement placement,
      double[] values,
      Time time,
      double usualInterval,
      Settings settings,
      boolean finds) {
    double step = settings.step().orElse(Double.NaN);
    boolean averaged =
        usualInterval
            < step * (grid != null && grid.isAveraged() ? AVERAGED_UNTIL : AVERAGED_BELOW);
    double silence = 0;
    if (Double.isNaN(step) && finds && (finder != null || placement.interval() > 0)) {
      finder = finder == null ? new GridFinder() : finder;
      finder.add(values, time.value(), placement.interval() > 0, time instanceof Time.Dated);
      step = finder.step();
      silence =
          Double.isNaN(step) || (grid != null && grid.step() == step) ? 0 : finder.usualSilence();
    }
    if (Double.isNaN(step)) {
      return null;
    }
    return grid != null && grid.step() == step && grid.isAveraged() == averaged
        ? grid
        : new Grid(step, averaged, silence);
  }

  /** A reading's moment; one with no time counts as {@code count} steps from the start. */
  public static Moment moment(@Nullable Time time, long count, double step, Settings settings) {
    return new Moment(
        time == null ? (double) count : time.value(),
        time instanceof Time.Dated ? settings.zone().orElse(ZoneOffset.UTC) : null,
        step);
  }

  /** The next step that lies before the reading, or null. */
  public @Nullable TimedRow rowBefore(double time) {
    return grid == null ? null : grid.rowBefore(time);
  }

  /** The step that the reading itself completes, or null. */
  public @Nullable TimedRow rowAt(Timeline.Placement placement, double[] values) {
    TimedRow row = placement.row(values);
    if (grid != null) {
      return grid.add(values, row.time());
    }
    // Working days have no daily or weekly cycle of the usual length, so they go undated.
    return onWorkingDay && calendar != null
        ? new TimedRow(values, steps, calendar.workingTime(), false, row.step())
        : row;
  }

  /** Adds a {@code Change.jump} to what is held of a channel. */
  public void shift(int channel, double jump) {
    if (grid != null) {
      grid.held().shift(channel, jump);
    }
  }

  public Sampling sampling() {
    return grid == null ? Sampling.EVEN : grid.isAveraged() ? Sampling.AVERAGED : Sampling.HELD;
  }

  public double step(double usualInterval) {
    return grid == null ? usualInterval : grid.step();
  }

  /** As in {@code Forecast.times}. */
  public List<Time> times(@Nullable Time origin, double step, int horizon, Settings settings) {
    ZoneId zone = moment(origin, 0, step, settings).zone();
    return calendar != null && zone != null && origin instanceof Time.Dated dated
        ? calendar.times(dated.instant(), zone, step, horizon)
        : List.of();
  }

  Grid grid() {
    return Objects.requireNonNull(grid);
  }

  public long bytes() {
    return 40 + (finder == null ? 0 : 1100) + (grid == null ? 0 : grid.held().bytes());
  }

  public State save() {
    State state = new State();
    if (finder != null) {
      state.put("finder", finder.save());
    }
    if (calendar != null) {
      state.put("calendar", calendar.save());
    }
    return grid == null ? state : state.put("grid", grid.save());
  }

  public static Resampler restore(State state) {
    Resampler restored = new Resampler();
    restored.finder = state.has("finder") ? GridFinder.restore(state.getChild("finder")) : null;
    restored.calendar =
        state.has("calendar") ? CalendarStep.restore(state.getChild("calendar")) : null;
    restored.grid = state.has("grid") ? Grid.restore(state.getChild("grid")) : null;
    return restored;
  }
}
