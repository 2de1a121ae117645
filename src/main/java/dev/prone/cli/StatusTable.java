package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;

/** Streams for a person to read, one line each. */
final class StatusTable {
  private StatusTable() {}

  /** Shows each stream's first channel; the ratio is over all of them. */
  static void print(Collection<byte[]> statuses, PrintWriter out) {
    String[] headings = {
      "stream",
      "inputs",
      "status",
      "channel",
      "now",
      "forecast",
      "error",
      "last-value error",
      "ratio",
      "order",
      "rank",
      "alerts"
    };
    TextTable table = new TextTable(headings);
    statuses.forEach(status -> add(Json.tree(status), table));
    table.print(out);
  }

  private static void add(JsonNode status, TextTable table) {
    JsonNode forecast = status.path("forecast");
    JsonNode diagnostics = status.path("diagnostics");
    String channel =
        forecast.path("values").propertyStream().map(Map.Entry::getKey).findFirst().orElse("-");
    table.add(
        status.path("stream").asText(),
        status.path("accepted").asLong(),
        forecast.path("status").asText("-"),
        channel,
        number(forecast.path("observed").path(channel)),
        number(forecast.path("values").path(channel).path(0)),
        number(diagnostics.path("error").path(channel)),
        number(diagnostics.path("lastValueError").path(channel)),
        number(diagnostics.path("errorRatio")),
        diagnostics.path("order").asText("-"),
        diagnostics.path("rank").asText("-"),
        status
            .path("openAlerts")
            .valueStream()
            .map(alert -> alert.path("kind").asText())
            .distinct()
            .collect(Collectors.joining(", ")));
  }

  private static String number(JsonNode value) {
    return value.isNumber() ? Digits.text(value.asDouble(), 4) : "-";
  }
}
