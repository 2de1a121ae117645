package dev.prone.forecast.time;

import dev.prone.forecast.Sampling;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.support.Digits;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes even steps of a stream's readings. Mostly each reading is one; where the sender is uneven,
 * or the settings name a step, the steps are those of a {@link Grid}.
 *
 * <p>For each reading call {@link #begin}, then {@link #rowBefore} until it is null, then {@link
 * #rowAt}. An interval is the time after the stream's newest reading, and NaN at a break.
 */
public final class Resampler {
  /** Intervals up to this many steps are one step with jitter. */
  public static final double JITTER = 1.6;

  /** Readings further apart than this many steps have a long gap between them. */
  static final int MAX_STEPS = 4;

  /** A sender may lag by this many steps, and still have its values held on a grid. */
  private static final int MAX_LAG = 256;

  /** Readings begin to be averaged at this share of the step apart, and stop at the other. */
  private static final double AVERAGED_BELOW = 0.7;

  private static final double AVERAGED_UNTIL = 0.9;

  /** Of steps of the calendar. */
  private static final int MAX_LISTED = 50_000;

  /** A step that differs by this share is no effect of jitter. */
  private static final double NEW_RATE = 0.08;

  private SamplingStep sampling = new SamplingStep();
  private @Nullable CalendarStep calendar;
  private @Nullable Grid grid;
  private boolean timed;

  /** By channel, the time of its newest value. Empty where nothing is found. */
  private double[] newest = {};

  /** The time and the steps at this rate, whose ratio jitter hardly moves, even over a long way. */
  private double elapsed;

  private double elapsedSteps;

  /** Of the reading under way. */
  private transient int steps;

  private transient boolean onWorkingDay;

  /** Takes the place of the estimate while a stream's first readings are learned again. */
  private transient double assumed = Double.NaN;

  public void assume(double step) {
    assumed = step;
  }

  /** The reading as a step of its own. Changes nothing. */
  public TimedRow row(@Nullable Time time, double[] values, double interval) {
    if (time == null) {
      return TimedRow.untimed(values, interval > 0 ? 1 : 0);
    }
    double step = assumed > 0 ? assumed : sampling.step() > 0 ? sampling.step() : interval;
    double ratio = interval / step;
    int count = ratio < JITTER ? 1 : ratio < MAX_STEPS + 0.5 ? (int) Math.round(ratio) : 0;
    return new TimedRow(values, count, time.value(), time instanceof Time.Dated, step);
  }

  /**
   * Takes note of a reading that is the newest of its channels, and returns its {@code
   * Outcome.steps}.
   *
   * @param own the reading as {@link #row} gave it
   * @param finds whether to depart from the readings' own steps unasked
   */
  public int begin(TimedRow own, double interval, Settings settings, boolean finds) {
    steps = own.steps();
    onWorkingDay = false;
    timed = !Double.isNaN(own.time());
    if (!timed) {
      grid = null;
      calendar = null;
      return steps;
    }
    if (finds) {
      noteChannels(own, Double.isNaN(interval));
    }
    if (finds && settings.step().isEmpty()) {
      sampling.add(own.values(), interval, own.dated());
    } else {
      sampling.add(interval);
    }
    if (Math.abs(elapsed - elapsedSteps * sampling.step()) > NEW_RATE * elapsed) {
      elapsed = elapsedSteps = 0;
    } else if (interval > 0
        && Math.abs(interval - steps * own.step()) < own.step() / 2
        && steps > 0) {
      elapsed += interval;
      elapsedSteps += steps;
    }
    grid = interval <= 0 ? grid : chooseGrid(settings);
    ZoneId zone = Moment.zone(own.time(), own.dated(), settings);
    if (grid != null) {
      calendar = null;
      grid.widen(own.values().length);
      steps = interval <= 0 || (interval > 0 && grid.reaches(own.time())) ? 1 : 0;
      if (steps == 0) {
        grid.restart(
            own.time(),
            zone == null ? 0 : Moment.local(own.time(), zone).getOffset().getTotalSeconds());
      }
    } else if (zone == null || !CalendarStep.suits(sampling.step())) {
      calendar = null;
    } else if (interval > 0 && CalendarStep.suits(Math.max(sampling.step(), interval))) {
      calendar = calendar == null ? new CalendarStep() : calendar;
      int days =
          calendar.add(
              Moment.local(own.time() - interval, zone),
              Moment.local(own.time(), zone),
              sampling.step(),
              finds);
      onWorkingDay = days > 0;
      steps = !onWorkingDay ? steps : days <= MAX_STEPS ? days : 0;
    }
    return steps;
  }

  private void noteChannels(TimedRow row, boolean atBreak) {
    int known = atBreak ? 0 : newest.length;
    newest =
        newest.length == row.values().length ? newest : Arrays.copyOf(newest, row.values().length);
    Arrays.fill(newest, known, newest.length, Double.NEGATIVE_INFINITY);
    Arrays.setAll(newest, c -> Double.isNaN(row.values()[c]) ? newest[c] : row.time());
  }

  private @Nullable Grid chooseGrid(Settings settings) {
    double step = settings.step().orElse(sampling.needsGrid() ? sampling.step() : Double.NaN);
    double share = grid != null && grid.isAveraged() ? AVERAGED_UNTIL : AVERAGED_BELOW;
    boolean averaged = sampling.step() < step * share;
    if (Double.isNaN(step)) {
      return null;
    }
    return grid != null && grid.step() == step && grid.isAveraged() == averaged
        ? grid
        : new Grid(step, averaged, sampling.needsGrid() ? sampling.usualSilence() : 0);
  }

  /** The next step that lies before the reading, or null. */
  public @Nullable TimedRow rowBefore(TimedRow own) {
    return grid == null ? null : grid.rowBefore(own.time(), own.dated());
  }

  /** The step that the reading completes, with these of its values, or null. */
  public @Nullable TimedRow rowAt(TimedRow own, double[] values, double interval) {
    if (grid != null) {
      return grid.add(values, own.time(), own.time() - (interval < 0 ? interval : 0), own.dated());
    }
    // Working days have no daily or weekly cycle of the usual length, so they go undated.
    return onWorkingDay && calendar != null
        ? new TimedRow(values, steps, calendar.workingTime(), false, own.step())
        : new TimedRow(values, steps, own.time(), own.dated(), own.step());
  }

  /** Whether a reading that is so much older than the stream's newest is that of its channels. */
  public boolean isOfLaggingSender(double[] values, double time, double age) {
    for (int c = 0; c < Math.min(values.length, newest.length); c++) {
      if (!Double.isNaN(values[c]) && newest[c] >= time) {
        return false;
      }
    }
    return !(age > MAX_LAG * sampling.step() && age > MAX_LAG * step(Double.NaN));
  }

  /** Whether a grid would lose the value before this one, since both come within one step. */
  public boolean crowds(double[] values, double age) {
    Grid held = grid;
    return held != null
        && age > held.step()
        && IntStream.range(0, Math.min(values.length, held.width()))
            .anyMatch(c -> !Double.isNaN(values[c]) && !Double.isNaN(held.inStep(c)));
  }

  /** Takes note of any other reading that is so much older than the newest, and was not known. */
  public void addOlder(double[] values, double time, double age, Settings settings) {
    double before = sampling.step();
    if (settings.step().isEmpty()) {
      sampling.addOlder(values, age);
    }
    grid = sampling.step() < before ? chooseGrid(settings) : grid;
    if (grid != null) {
      grid.widen(values.length);
      grid.addToMeans(values, time);
    }
  }

  /** From the latest row to that of an older reading; NaN while the step is not known. */
  public double stepsBack(Time time, double age, Settings settings) {
    ZoneId zone = Moment.zone(time.value(), time instanceof Time.Dated, settings);
    if (grid != null) {
      return grid.stepsBack(time.value());
    }
    double step = meanStep();
    return calendar != null && zone != null
        ? calendar.steps(Moment.local(time.value(), zone), age, step)
        : age == 0 ? 0 : age / step;
  }

  /** Adds a {@code Change.jump} to what is held of a channel. */
  public void shift(int channel, double jump) {
    if (grid != null) {
      grid.shift(channel, jump);
    }
  }

  /** For a channel whose place another takes. */
  public void forget(int channel) {
    if (grid != null) {
      grid.forget(channel);
    }
  }

  /** By which {@link BetweenSteps} may read past the horizon. */
  public int extraSteps() {
    return grid == null ? 0 : Math.min(grid.extraSteps(), MAX_LAG + 2);
  }

  public Sampling sampling() {
    return grid == null ? Sampling.EVEN : grid.isAveraged() ? Sampling.AVERAGED : Sampling.HELD;
  }

  /** Between readings; 1 with no time, and NaN until known. */
  public double usualInterval() {
    return timed ? sampling.step() : 1;
  }

  /** Between rows, and the one given if they have no time. */
  public double step(double untimed) {
    return grid != null ? grid.step() : timed ? sampling.step() : untimed;
  }

  /** As in {@code Forecast.times}. */
  public List<Time> times(@Nullable Time origin, int horizon, Settings settings) {
    ZoneId zone = origin == null ? null : Moment.zone(origin.value(), true, settings);
    return calendar != null && zone != null && origin instanceof Time.Dated dated
        ? calendar.times(dated.instant(), zone, sampling.step(), horizon)
        : List.of();
  }

  /**
   * The times of the rows up to so many before the latest, in a stream with this newest reading.
   */
  public LongFunction<Time> timesBack(Time newest, long most, Settings settings) {
    List<Time> listed =
        calendar == null ? List.of() : times(newest, (int) -Math.min(most, MAX_LISTED), settings);
    double ahead = grid == null ? 0 : grid.stepsBack(newest.value());
    double step = grid == null ? meanStep() : grid.step();
    return back -> {
      double before = back == 0 && grid == null ? 0 : ((double) back - ahead) * step;
      if (back > 0 && back <= listed.size()) {
        return listed.get((int) back - 1);
      }
      // To a thousandth of a step, so that rounding does not show.
      long unit =
          (long)
              StrictMath.pow(10, Math.max(0, Math.min(9, Math.floor(StrictMath.log10(step)) + 6)));
      return newest instanceof Time.Dated dated
          ? new Time.Dated(
              dated
                  .instant()
                  .minus(Duration.ofNanos(unit).multipliedBy(Math.round(before * 1e9 / unit))))
          : new Time.Plain(Digits.round(newest.value() - before, 12));
    };
  }

  private double meanStep() {
    double mean = elapsed / elapsedSteps;
    return Math.abs(mean - sampling.step()) < NEW_RATE * mean ? mean : sampling.step();
  }

  Grid grid() {
    return Objects.requireNonNull(grid);
  }

  /** Whether a gap is so many steps, and well beyond the sender's usual silences. */
  public boolean isUnusual(double gap, int steps) {
    return timed && gap > steps * step(1) && gap > 2 * sampling.usualSilence();
  }
}
