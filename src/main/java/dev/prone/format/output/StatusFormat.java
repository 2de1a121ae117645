package dev.prone.format.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.prone.forecast.Alert;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Time;
import dev.prone.forecast.Timing;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Internal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The status record: all that a reader needs to know of a stream, in one compacted record. */
@Internal
public final class StatusFormat {
  private static final int MAX_ALERTS = 16;

  /** The limits that are listed take up about this much at most. */
  private static final int MAX_LIMIT_BYTES = 32_000;

  private static final int BYTES_PER_LIMIT = 140;

  /**
   * A stream now. Times are epoch milliseconds, 0 if there is none.
   *
   * @param partition of the input, where the stream is learned
   * @param lastSeen when its last input was processed
   * @param modelPublished the timestamp of its latest model record
   * @param fieldPublished the timestamp of its latest parts on the topic of fields
   * @param limits the most urgent first
   * @param forecast its latest record; empty if there is none
   * @param diagnostics its latest record; empty if there is none
   */
  public record Status(
      String stream,
      int partition,
      long updated,
      long lastSeen,
      long modelPublished,
      long fieldPublished,
      Readings readings,
      List<ReplayTally> replays,
      List<Alert> openAlerts,
      List<LimitStatus> limits,
      byte[] forecast,
      byte[] diagnostics) {}

  /** What became of the inputs that reached a stream's learner. It accepted the first three. */
  public record Readings(
      @JsonProperty("new") long newest, long older, long held, long known, long rejected) {
    public static final Readings NONE = new Readings(0, 0, 0, 0, 0);

    public static Readings of(Learner learner, long known, long rejected) {
      return new Readings(
          learner.accepted(Timing.NEW) + learner.accepted(Timing.PLAN),
          learner.accepted(Timing.OLDER),
          learner.accepted(Timing.HELD),
          known,
          rejected);
    }
  }

  private record Limit(
      String channel,
      String side,
      double limit,
      double chance,
      @Nullable Time expected,
      double timeLeft) {}

  private StatusFormat() {}

  public static byte[] write(Status status) {
    ObjectNode json = Json.object().put("stream", status.stream).put("partition", status.partition);
    json.putPOJO("updated", instant(status.updated));
    json.putPOJO("lastSeen", instant(status.lastSeen));
    json.putPOJO("modelPublished", instant(status.modelPublished));
    if (status.fieldPublished != 0) {
      json.putPOJO("fieldPublished", instant(status.fieldPublished));
    }
    Readings readings = status.readings;
    json.put("accepted", readings.newest + readings.older + readings.held)
        .putPOJO("readings", readings);
    status.replays.forEach(replay -> json.withArrayProperty("replays").addPOJO(replay));
    ArrayNode alerts = json.putArray("openAlerts");
    status.openAlerts.stream()
        .limit(MAX_ALERTS)
        .forEach(alert -> alerts.add(RecordFormat.alertFields(status.stream, alert)));
    long bytes = 0;
    for (int i = 0; i < status.limits.size() && bytes < MAX_LIMIT_BYTES; i++) {
      LimitStatus of = status.limits.get(i);
      json.withArrayProperty("limits")
          .addPOJO(
              new Limit(
                  of.channel(), of.side(), of.limit(), of.chance(), of.expected(), of.timeLeft()));
      bytes += BYTES_PER_LIMIT + RecordFormat.nameBytes(of.channel());
    }
    json.putRawValue("diagnostics", embedded(status.diagnostics));
    return Json.write(json.putRawValue("forecast", embedded(status.forecast)));
  }

  private static @Nullable Instant instant(long millis) {
    return millis == 0 ? null : Instant.ofEpochMilli(millis);
  }

  private static RawValue embedded(byte[] record) {
    return new RawValue(record.length == 0 ? "null" : new String(record, StandardCharsets.UTF_8));
  }
}
