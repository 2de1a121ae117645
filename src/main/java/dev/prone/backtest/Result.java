package dev.prone.backtest;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Alert;
import dev.prone.forecast.Forecast;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a backtest has found of one stream. */
public final class Result {
  private static final int MAX_ALERTS_KEPT = 200;

  /** An alert, and the row that raised it. */
  record Raised(
      long row, @Nullable Time time, String kind, @Nullable String channel, String message) {}

  final String stream;
  final Settings settings;
  final long scoredFrom;
  final Trace trace;
  final Map<Timing, Long> timings = new EnumMap<>(Timing.class);
  final Map<Forecast.Status, Long> statuses = new EnumMap<>(Forecast.Status.class);
  final Map<Alert.Kind, Long> alerts = new EnumMap<>(Alert.Kind.class);
  final Map<Reason, Long> rejected = new EnumMap<>(Reason.class);
  final List<Raised> firstAlerts = new ArrayList<>();
  final MostUnusual mostUnusual = new MostUnusual();
  final LimitScores limits = new LimitScores();
  final TotalScores totals = new TotalScores();
  long rows;
  long accepted;
  Score score = Score.NONE;

  /** Of a field, for the report. */
  @Nullable JsonNode pictures;

  Result(String stream, Settings settings, long scoredFrom, Trace trace) {
    this.stream = stream;
    this.settings = settings;
    this.scoredFrom = scoredFrom;
    this.trace = trace;
  }

  public long accepted() {
    return accepted;
  }

  /** Counts the file's records that could not be read, which are none of its rows. */
  public void addUnreadable(Map<Reason, Long> unreadable) {
    unreadable.forEach((reason, count) -> rejected.merge(reason, count, Long::sum));
  }

  void add(Alert alert) {
    alerts.merge(alert.kind(), 1L, Long::sum);
    if (firstAlerts.size() < MAX_ALERTS_KEPT) {
      firstAlerts.add(
          new Raised(rows, alert.time(), alert.kind().label(), alert.channel(), alert.message()));
    }
  }
}
