package dev.prone.backtest;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a learner over one stream of a recording, and keeps the score. */
public final class Backtest {
  private static final int MAX_ALERTS_KEPT = 200;

  /**
   * How forecasts are made and scored.
   *
   * @param targetRows null to score the forecasts made after the first fifth of the rows
   * @param standardRows null for no standardised errors
   */
  public record Protocol(
      boolean knownControls, @Nullable RowRange targetRows, @Nullable RowRange standardRows) {
    RowRange origins(long rows, int horizon) {
      if (targetRows == null) {
        return new RowRange(rows / 5, rows);
      }
      long end =
          targetRows.to() == RowRange.OPEN ? rows : Math.min(targetRows.to(), rows) - horizon;
      return new RowRange(Math.max(0, targetRows.from() - 1), end);
    }
  }

  /** An alert, and the row that raised it. */
  record Raised(long row, Alert alert) {}

  /** What a backtest found. Of the alerts, only the first ones are kept whole. */
  public record Result(
      String stream,
      Settings settings,
      long rows,
      long accepted,
      RowRange origins,
      Score score,
      Map<Forecast.Status, Long> statuses,
      Map<Alert.Kind, Long> alerts,
      List<Raised> firstAlerts,
      Map<Reason, Long> rejected,
      Trace trace) {
    /** With the file's records that could not be read, which are none of its rows. */
    public Result withUnreadable(Map<Reason, Long> unreadable) {
      Map<Reason, Long> all = new EnumMap<>(Reason.class);
      all.putAll(rejected);
      unreadable.forEach((reason, count) -> all.merge(reason, count, Long::sum));
      return new Result(
          stream,
          settings,
          rows,
          accepted,
          origins,
          score,
          statuses,
          alerts,
          firstAlerts,
          all,
          trace);
    }
  }

  private final String stream;
  private final Settings settings;
  private final Protocol protocol;
  private final RowRange origins;
  private final Trace trace;
  private final BacktestOutput output;
  private final Learner learner;
  private final Scorer scorer;
  private final Deque<Snapshot> ahead = new ArrayDeque<>();
  private final Map<Forecast.Status, Long> statuses = new EnumMap<>(Forecast.Status.class);
  private final Map<Alert.Kind, Long> alerts = new EnumMap<>(Alert.Kind.class);
  private final List<Raised> firstAlerts = new ArrayList<>();
  private final Map<Reason, Long> rejected = new EnumMap<>(Reason.class);
  private long row;
  private double step = Double.NaN;

  public Backtest(
      String stream,
      long rows,
      Settings settings,
      Protocol protocol,
      Trace trace,
      BacktestOutput output) {
    this.stream = stream;
    this.settings = settings;
    this.protocol = protocol;
    this.origins = protocol.origins(rows, settings.horizon());
    this.trace = trace;
    this.output = output;
    // Thinned here and not by the learner, since every forecast's origin is a target of others.
    this.learner = new Learner(settings.withForecastEvery(1));
    this.scorer = new Scorer(origins, protocol.standardRows(), trace);
  }

  /** Takes the stream's next row, and returns how many it has had. */
  public long add(Snapshot snapshot) {
    ahead.add(snapshot);
    if (ahead.size() > (protocol.knownControls() ? settings.horizon() : 0)) {
      learnNext();
    }
    return row + ahead.size();
  }

  public Result finish() {
    while (!ahead.isEmpty()) {
      learnNext();
    }
    return new Result(
        stream,
        settings,
        row,
        learner.accepted(),
        origins,
        scorer.score(),
        statuses,
        alerts,
        firstAlerts,
        rejected,
        trace);
  }

  private void learnNext() {
    Snapshot snapshot = ahead.removeFirst();
    if (protocol.knownControls() && snapshot instanceof Reading reading) {
      snapshot = KnownControls.plan(reading, ahead, settings.controls(), settings.horizon(), step);
    }
    try {
      tally(learner.accept(snapshot));
    } catch (RejectedException e) {
      rejected.merge(e.reason(), 1L, Long::sum);
      output.rejected(stream, row, e);
    }
    row++;
  }

  private void tally(Outcome outcome) {
    Forecast forecast = Objects.requireNonNull(outcome.forecast());
    step = forecast.step();
    boolean published = forecast.sequence() % settings.forecastEvery() == 0;
    scorer.add(row, outcome.steps(), forecast, published);
    if (published) {
      statuses.merge(forecast.status(), 1L, Long::sum);
      output.forecast(stream, forecast);
    }
    for (Alert alert : outcome.alerts()) {
      alerts.merge(alert.kind(), 1L, Long::sum);
      output.alert(stream, alert);
      if (firstAlerts.size() < MAX_ALERTS_KEPT) {
        firstAlerts.add(new Raised(row, alert));
      }
    }
  }
}
