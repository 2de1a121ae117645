package dev.prone.web;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.output.Json;
import java.util.Collection;
import java.util.stream.IntStream;

/** Takes parts out of forecast records, whose thousands of channels no chart could show. */
final class Forecasts {
  private Forecasts() {}

  /** The record with only these channels. */
  static ObjectNode cut(byte[] forecast, Collection<String> channels) {
    return Replies.read(
        forecast,
        json -> {
          ObjectNode cut = Json.object();
          while (json.nextFieldName() != null) {
            String field = json.currentName();
            boolean byChannel = json.nextToken() == JsonToken.START_OBJECT;
            if (byChannel && field.equals("quantiles")) {
              while (json.nextValue() != JsonToken.END_OBJECT) {
                cut.withObjectProperty(field)
                    .set(json.currentName(), Records.fields(json, channels));
              }
            } else {
              cut.set(
                  field,
                  byChannel && !field.equals("controls")
                      ? Records.fields(json, channels)
                      : json.readValueAsTree());
            }
          }
          return cut;
        });
  }

  /** A moment of history: what was read, and what was then expected a few distances ahead. */
  static ObjectNode point(ObjectNode forecast) {
    ObjectNode point = Json.object();
    point.setAll(forecast);
    point.retain("sequence", "time", "step", "unusual", "observed");
    forecast
        .path("controls")
        .forEachEntry(
            (name, control) ->
                point.withObjectProperty("controls").set(name, control.get("observed")));
    JsonNode values = forecast.path("values");
    ObjectNode ahead = point.putObject("ahead");
    int horizon = values.valueStream().mapToInt(JsonNode::size).max().orElse(0);
    for (int steps : distances(horizon)) {
      ObjectNode expected = ahead.putObject(Integer.toString(steps));
      values.forEachEntry((channel, path) -> expected.set(channel, path.get(steps - 1)));
      if (forecast.has("times")) {
        point
            .withObjectProperty("times")
            .set(Integer.toString(steps), forecast.path("times").get(steps - 1));
      }
    }
    return point;
  }

  /** Near ones too, as a long horizon's far targets lie beyond the history that is shown. */
  private static int[] distances(int horizon) {
    return IntStream.of(1, Math.min(horizon / 4, 12), Math.min(horizon / 2, 100), horizon)
        .filter(steps -> steps >= 1 && steps <= horizon)
        .distinct()
        .toArray();
  }
}
