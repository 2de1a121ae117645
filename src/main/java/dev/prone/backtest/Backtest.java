package dev.prone.backtest;

import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Outcome;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.time.PlanTable;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a learner over one stream of a recording, and keeps the score. */
public final class Backtest {

  /**
   * How forecasts are made and scored.
   *
   * @param targetRows null to score the forecasts made after the first fifth of the rows
   * @param standardRows null for no standardised errors
   * @param season the steps that the seasonal naive forecast looks back; 0 to go by the calendar
   */
  public record Protocol(
      boolean knownControls,
      @Nullable RowRange targetRows,
      @Nullable RowRange standardRows,
      int season) {
    /** The first row that holds no target, or {@link RowRange#OPEN}. */
    long end() {
      return targetRows == null ? RowRange.OPEN : targetRows.to();
    }

    /** The rows whose forecasts count, if each reaches so many rows ahead. */
    RowRange origins(long rows, int horizon) {
      if (targetRows == null) {
        return new RowRange(rows / 5, rows);
      }
      long end =
          targetRows.to() == RowRange.OPEN ? rows : Math.min(targetRows.to(), rows) - horizon;
      return new RowRange(Math.max(0, targetRows.from() - 1), end);
    }
  }

  private final Result result;
  private final Settings settings;
  private final RowRange origins;
  private final BacktestOutput output;
  private final Learner learner;
  private final Scorer scorer;
  private final @Nullable KnownControls controls;
  private final PlanTable separate = new PlanTable();
  private @Nullable FieldTrace field;

  public Backtest(
      String stream,
      long rows,
      Settings settings,
      Protocol protocol,
      Trace trace,
      BacktestOutput output) {
    this.settings = settings;
    this.output = output;
    origins = protocol.origins(rows, 0);
    result = new Result(stream, settings, origins.from(), trace);
    controls = protocol.knownControls() ? new KnownControls(settings) : null;
    learner = new Learner(settings.withQuantiles(withScored(settings.quantiles())));
    scorer = new Scorer(protocol, rows, trace);
  }

  /** Gives each row the controls that it lacks, from these timed ones. */
  public void join(List<Reading> table) {
    for (Reading each : table) {
      Time time = each.time();
      if (time == null) {
        throw new BadInputException(
            "The table of controls has no times to match the recording's by. Give it a column of times.");
      }
      separate.put(each, time, settings.controls());
    }
  }

  /** Also follows the stream as a field, from its first row on. */
  public void draw(FieldTrace pictures) {
    field = pictures;
  }

  /** The levels that are published, and those that are scored if there is room for them. */
  private static List<Double> withScored(List<Double> levels) {
    return Stream.concat(levels.stream(), QuantileErrors.LEVELS.stream())
        .distinct()
        .limit(Limits.QUANTILES)
        .toList();
  }

  /** Takes the stream's next row, and returns how many it has had. */
  public long add(Snapshot given) {
    Snapshot snapshot =
        !separate.isEmpty() && given instanceof Reading reading
            ? separate.joinedTo(
                reading, settings.controls(), learner.accepted() > 1 ? learner.step() : Double.NaN)
            : given;
    if (controls == null) {
      learn(snapshot);
      return result.rows;
    }
    controls.add(snapshot);
    while (controls.isReady()) {
      learn(controls.next());
    }
    return result.rows + controls.held();
  }

  public Result finish() {
    while (controls != null && controls.held() > 0) {
      learn(controls.next());
    }
    result.accepted = learner.accepted();
    result.score = scorer.finish();
    result.pictures = field == null ? null : field.finish(learner);
    return result;
  }

  private void learn(Snapshot snapshot) {
    try {
      // The origin of a forecast that is not published is still a target of others.
      boolean published = learner.publishesNext();
      Outcome outcome = learner.answer(snapshot);
      if (outcome.timing() == Timing.OLDER) {
        scorer.addLagging((Reading) snapshot);
      }
      tally(outcome, published);
    } catch (RejectedException e) {
      result.rejected.merge(e.reason(), 1L, Long::sum);
      output.rejected(result.stream, result.rows, e);
    }
    result.rows++;
  }

  private void tally(Outcome outcome, boolean published) {
    result.timings.merge(outcome.timing(), 1L, Long::sum);
    // A plan is of the future, which no forecast that is scored may have seen.
    if (outcome.forecast() != null && outcome.timing() != Timing.PLAN) {
      score(outcome, outcome.forecast(), published);
    }
    for (Alert alert : outcome.alerts()) {
      result.add(alert);
      output.alert(result.stream, alert);
    }
  }

  private void score(Outcome outcome, Forecast forecast, boolean published) {
    if (controls != null) {
      controls.follow(forecast.step(), outcome.sampling());
    }
    boolean muted = settings.inMaintenance(forecast.time());
    scorer.add(result.rows, outcome, learner.kinds(), published, muted);
    result.mostUnusual.add(result.rows, forecast);
    result.totals.add(
        learner.completedTotals(), forecast, published && origins.contains(result.rows));
    if (!muted) {
      result.limits.add(outcome, forecast, learner.limits());
    }
    if (field != null) {
      field.add(result.rows, outcome, forecast);
    }
    if (published) {
      result.statuses.merge(forecast.status(), 1L, Long::sum);
      output.forecast(result.stream, forecast.withOnly(settings.quantiles()));
    }
  }
}
