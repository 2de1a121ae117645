package dev.prone.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What the API needs of a status record. The mapper skips the rest, which may be large. */
record Status(
    int partition,
    @Nullable String lastSeen,
    @Nullable String fieldPublished,
    long accepted,
    JsonNode openAlerts,
    @Nullable JsonNode limits,
    @Nullable Diagnostics diagnostics,
    @Nullable Forecast forecast) {
  record Diagnostics(
      @Nullable Integer rank,
      @Nullable Integer order,
      @Nullable String summary,
      double errorRatio,
      @Nullable Double worstErrorRatio) {}

  record Forecast(
      String status,
      boolean thinned,
      int wholeChannels,
      @Nullable Map<String, Double> observed,
      Map<String, Void> values) {}

  static Status of(ConsumerRecord<String, byte[]> record) {
    return Replies.read(record.value(), Status.class);
  }

  /** Those of its latest forecast. */
  List<String> channels() {
    return forecast == null
        ? List.of()
        : List.copyOf((forecast.observed == null ? forecast.values : forecast.observed).keySet());
  }
}
