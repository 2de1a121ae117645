package dev.prone.forecast.limit;

import dev.prone.forecast.Alert;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Time;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.forecast.shared.StateBinder;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** One limit of one channel: how near it is, and its episode. */
final class WatchedLimit {

  /** An episode ends after {@link #CALM_STEPS} in a row with less than this chance. */
  private static final double CALM = 0.1;

  private static final int CALM_STEPS = 24;

  /** Or sooner, once the limit is out of the question. */
  private static final double CLEAR = 0.01;

  private static final int CLEAR_STEPS = 4;

  /**
   * A sharp turn, as when a tank is drained, widens the intervals for long. So the limit is also
   * out of the question once the forecast has drawn back by so many of the intervals from before.
   */
  private static final double RETREAT = 1.5;

  private static final double CHANCE_IN_RETREAT = 0.4;

  private Boundary boundary;
  private int output;

  /** The channel's latest value, which is kept while it is missing. */
  private double value = Double.NaN;

  private double chance = Double.NaN;
  private int steps = LimitStatus.NEVER;
  private @Nullable Time expected;
  private double timeLeft = Double.POSITIVE_INFINITY;
  private @Nullable Alert alert;

  /** Forecasts that missed the latest crossing are not trusted to end the episode early. */
  private boolean foreseen;

  /** Of the interval, where the episode's crossing was first expected; NaN until known. */
  private double width = Double.NaN;

  private int calmFor;
  private int clearFor;

  /** For restoring one. */
  @SuppressWarnings("NullAway.Init")
  WatchedLimit() {}

  WatchedLimit(Boundary boundary, int output) {
    this.boundary = boundary;
    this.output = output;
  }

  /** The same limit in another place among the channels, or beside another limit. */
  WatchedLimit movedTo(Boundary same, int place) {
    WatchedLimit moved = StateBinder.restore(WatchedLimit.class, StateBinder.save(this));
    moved.boundary = same;
    moved.output = place;
    return moved;
  }

  Boundary boundary() {
    return boundary;
  }

  int output() {
    return output;
  }

  @Nullable Alert alert() {
    return alert;
  }

  /**
   * Takes a forecast, and ends the episode if the danger has gone.
   *
   * @param fan null if the forecast cannot tell yet
   * @param elapsed the steps since the forecast before
   */
  void update(Forecast forecast, @Nullable Fan fan, ChannelKind kind, int elapsed) {
    double observed = forecast.observed()[output];
    value = Double.isNaN(observed) ? value : observed;
    FirstPassage passage =
        boundary.isPassedBy(kind, value)
            ? new FirstPassage(1, 0)
            : fan == null ? null : fan.passage(output, kind, boundary);
    int before = steps;
    chance = passage == null ? Double.NaN : passage.chance();
    steps = passage == null ? LimitStatus.NEVER : passage.steps();
    if (steps == 0 && before != 0) {
      foreseen = before > 0;
    }
    expected = steps == LimitStatus.NEVER ? null : timeOf(forecast, steps);
    timeLeft =
        steps == LimitStatus.NEVER
            ? Double.POSITIVE_INFINITY
            : between(forecast.time(), expected, steps);
    if (alert == null || Double.isNaN(width)) {
      width = fan == null ? Double.NaN : fan.width(output, kind, Math.max(0, steps - 1));
    }
    count(alert != null && fan != null && hasRetreated(fan, kind), elapsed);
  }

  private boolean hasRetreated(Fan fan, ChannelKind kind) {
    return chance < CHANCE_IN_RETREAT && fan.clearance(output, kind, boundary) > RETREAT * width;
  }

  private void count(boolean retreated, int elapsed) {
    calmFor = chance >= CALM && !retreated ? 0 : Math.min(CALM_STEPS, calmFor + elapsed);
    clearFor = chance < CLEAR || retreated ? Math.min(CLEAR_STEPS, clearFor + elapsed) : 0;
    if (calmFor == CALM_STEPS || (foreseen && clearFor == CLEAR_STEPS)) {
      alert = null;
    }
  }

  private static @Nullable Time timeOf(Forecast forecast, int steps) {
    Time origin = forecast.time();
    if (steps == 0 || origin == null) {
      return origin;
    }
    if (!forecast.times().isEmpty()) {
      return forecast.times().get(steps - 1);
    }
    double ahead = steps * forecast.step();
    if (origin instanceof Time.Dated dated) {
      boolean onCalendar = Math.abs(origin.value() + ahead) < LimitWording.MAX_SECONDS;
      return onCalendar
          ? new Time.Dated(dated.instant().plus(Math.round(ahead * 1000), ChronoUnit.MILLIS))
          : null;
    }
    return Double.isFinite(ahead) ? new Time.Plain(origin.value() + ahead) : null;
  }

  private static double between(@Nullable Time origin, @Nullable Time target, int steps) {
    if (origin instanceof Time.Dated from && target instanceof Time.Dated to) {
      return Duration.between(from.instant(), to.instant()).toMillis() / 1000.0;
    }
    return origin == null || target == null ? steps : target.value() - origin.value();
  }

  boolean needsAlert() {
    return alert == null && steps != LimitStatus.NEVER;
  }

  /** Begins an episode. */
  Alert raise(Forecast forecast, ZoneId zone) {
    String message = LimitWording.of(status(), value, forecast.step(), zone);
    foreseen = steps > 0;
    alert =
        new Alert(
            forecast.sequence(),
            forecast.time(),
            Alert.Kind.LIMIT,
            boundary.channel(),
            message,
            expected);
    return alert;
  }

  LimitStatus status() {
    return new LimitStatus(
        boundary.channel(),
        boundary.above(),
        boundary.value(),
        chance,
        steps,
        expected,
        timeLeft,
        alert != null);
  }
}
