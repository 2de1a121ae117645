package dev.prone.forecast.total;

import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Total;
import dev.prone.forecast.history.ChannelHistory;
import dev.prone.forecast.shared.Forecaster;
import dev.prone.forecast.time.Moment;
import dev.prone.forecast.total.ChannelTotals.Period;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToLongFunction;
import java.util.function.ToDoubleFunction;

/** A stream's totals over the calendar periods whose ends a forecast reaches. */
public final class Totals {
  /** A step that is early by this part of one, through jitter or a change of the clock, is not. */
  private static final double EARLY = 0.05;

  private static final int MAX_PERIODS = 200;
  private static final int MAX_CHANNELS = 1024;

  private final List<ChannelTotals> channels = new ArrayList<>(0);
  private final RowHistory rows = new RowHistory();

  /** Those that ended at the latest forecast's origin. */
  private transient List<Total> completed = List.of();

  /**
   * Takes a row's outputs, as they were read.
   *
   * @param counted as in {@code TimedRow.steps}
   */
  public void add(double[] outputs, int counted, double time, double step) {

    rows.add(outputs.length > MAX_CHANNELS ? new double[0] : outputs, counted, time, step);
  }

  public void shift(int output, double jump) {
    rows.shift(output, jump);
  }

  /**
   * Scores what waited for a forecast's origin, and gives its totals.
   *
   * @param stepsBack from the latest row to an earlier time
   */
  public List<Total> of(
      Forecast forecast,
      List<ChannelKind> kinds,
      Forecaster forecaster,
      ToDoubleFunction<Instant> stepsBack,
      Settings settings) {
    ChronoUnit unit = settings.totals().orElseThrow();
    completed = List.of();
    if (!(forecast.time() instanceof Time.Dated origin)
        || Moment.zone(origin.value(), true, settings) == null
        || !(forecast.step() <= (1 + EARLY) * (double) unit.getDuration().toSeconds())
        || forecast.observables()
        || forecast.channels().size() > MAX_CHANNELS) {
      return List.of();
    }
    DoubleToLongFunction stepAt = time -> firstStepFrom(time, forecast, origin, stepsBack);
    ZonedDateTime start =
        startOf(
            Moment.local(
                origin.value() + EARLY * forecast.step(), settings.zone().orElse(ZoneOffset.UTC)),
            unit);
    long planned =
        forecast.extras().controls().stream()
            .mapToLong(control -> Arrays.stream(control.plan()).takeWhile(Double::isFinite).count())
            .min()
            .orElse(-1);
    Period present = period(start, 0, unit, stepAt, planned);
    List<Period> covered = new ArrayList<>();
    for (Period next = present;
        next.end() <= forecast.values()[0].length + 1 && covered.size() < MAX_PERIODS;
        next = period(start, covered.size(), unit, stepAt, planned)) {
      covered.add(next);
    }
    Period past = present.first() == 0 ? period(start, -1, unit, stepAt, 0) : null;
    List<ChannelHistory> histories = forecaster.histories();
    List<Total> totals = new ArrayList<>();
    completed = new ArrayList<>(0);
    for (int c = 0; c < forecast.channels().size(); c++) {
      if (c == channels.size()) {
        channels.add(new ChannelTotals());
      }
      ChannelKind kind = c < kinds.size() ? kinds.get(c) : ChannelKind.PLAIN;
      if (kind.type() == ChannelKind.Type.ANGLE) {
        continue;
      }
      boolean counter = kind.type() == ChannelKind.Type.COUNTER;
      Steps steps = new Steps(forecast, c, counter, rows.past(c, forecaster, histories));
      ChannelTotals channel = channels.get(c);
      String name = forecast.channels().get(c);
      channel.score(steps, stepAt, settings.coverage());
      if (past != null) {
        Optional.ofNullable(channel.total(name, kind, steps, past)).ifPresent(completed::add);
      }
      channel.read(steps, present);
      for (Period period : covered) {
        if (period.end() > Math.max(1, period.first())) {
          Optional.ofNullable(channel.total(name, kind, steps, period)).ifPresent(totals::add);
        }
      }
    }
    return totals;
  }

  /** The totals as they were read, of a period that ended at the latest forecast's origin. */
  public List<Total> completed() {
    return completed;
  }

  private static ZonedDateTime startOf(ZonedDateTime time, ChronoUnit unit) {
    LocalDate date = time.toLocalDate();
    return switch (unit) {
      case HOURS -> time.truncatedTo(unit);
      case WEEKS -> date.with(DayOfWeek.MONDAY).atStartOfDay(time.getZone());
      case MONTHS -> date.withDayOfMonth(1).atStartOfDay(time.getZone());
      default -> date.atStartOfDay(time.getZone());
    };
  }

  private static Period period(
      ZonedDateTime start, int index, ChronoUnit unit, DoubleToLongFunction stepAt, long planned) {
    Instant from = startOf(start.plus(index, unit), unit).toInstant();
    Instant to = startOf(start.plus(index + 1L, unit), unit).toInstant();
    long end = stepAt.applyAsLong((double) to.getEpochSecond());
    return new Period(
        from, to, stepAt.applyAsLong((double) from.getEpochSecond()), end, planned >= end - 1);
  }

  /** The first step that is not before a time. */
  private static long firstStepFrom(
      double time, Forecast forecast, Time.Dated origin, ToDoubleFunction<Instant> stepsBack) {
    double step = forecast.step();
    if (time <= origin.value() || forecast.times().isEmpty()) {
      return -(long)
          Math.floor(stepsBack.applyAsDouble(Instant.ofEpochSecond((long) time)) + EARLY);
    }
    double ahead = Double.POSITIVE_INFINITY;
    for (int h = 0; h < forecast.times().size() && ahead > h + EARLY; h++) {
      ahead = h + 1 + Math.max(0, time - forecast.times().get(h).value()) / step;
    }
    return (long) Math.ceil(ahead - EARLY);
  }
}
