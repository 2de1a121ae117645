package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.Time;
import dev.prone.format.input.Values.Row;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads the usual JSON records without a tree, which takes several times as long and thirty times
 * the heap: a time, a stream, and numbers under names that mean nothing else. It gives up on all
 * others, and reads what it does read just as {@link JsonRecord} would.
 */
final class PlainJson {
  private static final Set<String> RESERVED =
      Set.of("stream", "trajectory", "schema", "plan", "values");

  private final ReusedParser parser = new ReusedParser();
  private final RecordKeys keys;
  private final Values values;

  /** The latest channels that were found to mean nothing else. */
  private List<String> plainNames = List.of();

  PlainJson(RecordKeys keys, Values values) {
    this.keys = keys;
    this.values = values;
  }

  /** Returns whether it has added all that the record holds. */
  boolean read(byte[] record, int start, List<Input> inputs) throws IOException {
    return parser.read(record, start, json -> readValue(json, inputs));
  }

  private boolean readValue(JsonParser json, List<Input> inputs) throws IOException {
    if (!json.isExpectedStartArrayToken()) {
      return json.isExpectedStartObjectToken() && readObject(json, inputs);
    }
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (!readValue(json, inputs)) {
        return false;
      }
    }
    return true;
  }

  private boolean readObject(JsonParser json, List<Input> inputs) throws IOException {
    Time time = null;
    String stream = null;
    String trajectory = null;
    Row nested = null;
    Row x = null;
    Row y = null;
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      boolean text = token == JsonToken.VALUE_STRING && json.getTextLength() > 0;
      boolean row = token.isStructStart() && values.isEmpty();
      if (keys.rules().mayFit(key)) {
        return false;
      } else if (time == null && keys.isTime(key) && (text || token.isNumeric())) {
        time = Times.parse(json.getText());
      } else if (key.equals(keys.stream()) && text) {
        stream = Rejections.checkName(json.getText());
      } else if (key.equals("trajectory") && text) {
        trajectory = Rejections.checkName(json.getText());
      } else if (row && key.equals("values") && readRow(json, key)) {
        nested = values.take();
      } else if (row && key.equals("x") && readRow(json, key)) {
        x = values.take();
      } else if (row && key.equals("y") && readRow(json, key)) {
        y = values.take();
      } else if (isNumber(token) && !key.equals(keys.stream()) && !keys.isTime(key)) {
        values.add(key, number(json, key));
      } else {
        return false;
      }
    }
    if (x != null || y != null) {
      Row rest = values.take();
      boolean weighed = rest.channels().equals(List.of("weight"));
      return x != null
          && y != null
          && nested == null
          && (weighed || rest.channels().isEmpty())
          && inputs.add(new Input(stream, JsonRecord.pair(x, y, weighed ? rest.values()[0] : 1)));
    }
    Row row = nested == null ? values.take() : nested;
    return values.isEmpty()
        && ((nested != null && time != null) || arePlain(row.channels()))
        && inputs.add(
            new Input(
                stream, new Reading(time, row.channels(), row.values(), trajectory, Map.of())));
  }

  private boolean readRow(JsonParser json, String field) throws IOException {
    if (json.isExpectedStartArrayToken()) {
      while (isNumber(json.nextToken())) {
        values.add(number(json, field));
      }
    } else {
      for (String name = json.nextFieldName();
          name != null && isNumber(json.nextToken());
          name = json.nextFieldName()) {
        values.add(name, number(json, name));
      }
    }
    return json.currentToken().isStructEnd();
  }

  private static boolean isNumber(JsonToken token) {
    return token.isScalarValue() && token != JsonToken.VALUE_STRING;
  }

  private static double number(JsonParser json, String name) throws IOException {
    return json.hasToken(JsonToken.VALUE_NULL)
        ? Double.NaN
        : JsonValues.finite(name, json.getValueAsDouble());
  }

  @SuppressWarnings("ReferenceEquality") // Equal lists of channels are shared.
  private boolean arePlain(List<String> channels) {
    boolean plain =
        channels == plainNames
            || Snapshot.isNumbered(channels)
            || channels.stream()
                .allMatch(name -> KeyRole.of(name) == KeyRole.NONE && !RESERVED.contains(name));
    plainNames = plain ? channels : plainNames;
    return plain;
  }
}
