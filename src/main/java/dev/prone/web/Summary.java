package dev.prone.web;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.shared.ErrorRatio;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The little that is kept of every stream: a line of the fleet, and where its status record is.
 *
 * @param channel the first one, whose last reading is {@code value}
 * @param summary its patterns in plain words
 * @param alerts the kind of each open alert
 * @param limit the most urgent of its limits, if it has any
 */
record Summary(
    String stream,
    @Nullable String status,
    @Nullable Instant lastSeen,
    long accepted,
    int channels,
    @Nullable String channel,
    @Nullable Double value,
    @Nullable Double errorRatio,
    @Nullable Double worstErrorRatio,
    @Nullable Integer rank,
    @Nullable Integer order,
    @Nullable String summary,
    List<String> alerts,
    @Nullable Nearest limit,
    @JsonIgnore Place place) {
  private static final int FIXED_BYTES = 360;
  private static final Status.Diagnostics UNDIAGNOSED =
      new Status.Diagnostics(null, null, null, Double.NaN, null);

  /** Where a status record stands, and its timestamp. */
  record Place(int partition, long offset, long stamp) {}

  /**
   * A limit, and when it is expected to be passed.
   *
   * @param timeLeft from the last reading, in the unit
   * @param expected the date, in a stream that has dates
   */
  record Nearest(
      String channel,
      String side,
      double limit,
      @Nullable Double timeLeft,
      String unit,
      @Nullable String expected) {
    static Nearest of(JsonNode status) {
      JsonNode expected = status.path("expected");
      return new Nearest(
          status.path("channel").asText(),
          status.path("side").asText().intern(),
          status.path("limit").asDouble(),
          status.path("timeLeft").isNumber() ? status.path("timeLeft").asDouble() : null,
          expected.isTextual() ? "seconds" : expected.isNumber() ? "plain" : "steps",
          expected.textValue());
    }
  }

  static Summary of(ConsumerRecord<String, byte[]> record) {
    Status status = Status.of(record);
    Status.Forecast forecast = status.forecast();
    Status.Diagnostics figures = Objects.requireNonNullElse(status.diagnostics(), UNDIAGNOSED);
    List<String> channels = status.channels();
    String first = channels.isEmpty() ? null : channels.get(0);
    return new Summary(
        record.key(),
        forecast == null ? null : forecast.status().intern(),
        status.lastSeen() == null ? null : Instant.parse(status.lastSeen()),
        status.accepted(),
        Math.max(channels.size(), forecast == null ? 0 : forecast.wholeChannels()),
        first,
        forecast == null || forecast.observed() == null ? null : forecast.observed().get(first),
        Double.isNaN(figures.errorRatio()) ? null : figures.errorRatio(),
        figures.worstErrorRatio(),
        figures.rank(),
        figures.order(),
        figures.summary(),
        status.openAlerts().findValuesAsText("kind").stream().map(String::intern).toList(),
        status.limits() == null || status.limits().isEmpty()
            ? null
            : Nearest.of(status.limits().path(0)),
        new Place(record.partition(), record.offset(), record.timestamp()));
  }

  /** The ratio that it is listed by: that of a channel that fails, if the mean hides it. */
  @Nullable Double rankingRatio() {
    boolean mixed =
        errorRatio != null
            && worstErrorRatio != null
            && new ErrorRatio(errorRatio, worstErrorRatio).isMixed();
    return mixed ? worstErrorRatio : errorRatio;
  }

  /** Higher is worse. */
  int severity() {
    if (alerts.contains("set-aside")) {
      return 4;
    }
    if (alerts.contains("silent")) {
      return 3;
    }
    if (!alerts.isEmpty()) {
      return 2;
    }
    return "fallback".equals(status) ? 1 : 0;
  }

  /** Roughly, on the heap. */
  long bytes() {
    return FIXED_BYTES
        + 2L * (stream.length() + (channel == null ? 0 : channel.length()))
        + (summary == null ? 0 : 60 + summary.length())
        + (limit == null ? 0 : 100 + 2L * limit.channel().length());
  }
}
