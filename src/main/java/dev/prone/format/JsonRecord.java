package dev.prone.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object being read. Its keys come in any order, so only its end tells which form it has.
 */
final class JsonRecord {
  private final JsonParser json;
  private final JsonContext context;
  private final List<Input> inputs;
  private @Nullable Time time;
  private @Nullable Time likelyTime;
  private @Nullable String stream;
  private @Nullable String trajectory;
  private @Nullable String measurement;
  private @Nullable String payload;
  private @Nullable String weightText;
  private Map<String, String> tags = Map.of();
  private Map<String, double[]> plan = Map.of();
  private boolean hasValues;
  private boolean hasFields;
  private boolean hasX;
  private boolean hasY;
  private @Nullable ConnectSchema schema;
  private boolean isBatch;

  private JsonRecord(JsonParser json, JsonContext context, List<Input> inputs) {
    this.json = json;
    this.context = context;
    this.inputs = inputs;
  }

  /** Adds to {@code inputs} what the object, or array of objects, at the parser holds. */
  static void read(JsonParser json, JsonContext context, List<Input> inputs) throws IOException {
    if (json.isExpectedStartObjectToken()) {
      context.flat().clear();
      JsonRecord record = new JsonRecord(json, context, inputs);
      record.readMembers();
      record.finish();
    } else if (json.isExpectedStartArrayToken()) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        read(json, context, inputs);
      }
    } else {
      throw Rejections.malformed(
          Rejections.quote(json.getText())
              + " stands where a record should. Send an object such as {\"values\": [1.5, 2]}.");
    }
  }

  private void readMembers() throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      if (key.equals(context.timeKey())) {
        time = JsonValues.time(json);
      } else if (key.equals(context.streamKey())) {
        stream = JsonValues.name(json, key);
      } else if (schema != null && schema.isTimestamp(key)) {
        readTime(key);
      } else if (schema != null && schema.isDecimal(key) && token == JsonToken.VALUE_STRING) {
        context.flat().add(key, schema.decimal(key, json.getText()));
      } else if (!(token.isStructStart() ? readStructure(key) : readScalar(key))) {
        JsonValues.loosely(json, key, context.flat());
      }
    }
  }

  /** Whether the key has a meaning of its own, and its value has been read. */
  private boolean readScalar(String key) throws IOException {
    boolean text = json.hasToken(JsonToken.VALUE_STRING);
    boolean absent = json.hasToken(JsonToken.VALUE_NULL);
    switch (key) {
      case "time", "timestamp", "@timestamp", "Time", "Timestamp" -> {
        readTime(key);
        return true;
      }
      case "ts", "datetime", "dateTime", "DateTime", "date_time" -> {
        // Only a date counts, since these may also name a channel.
        Time date = context.timeKey() == null && !absent ? Times.dated(json.getText()) : null;
        likelyTime = date == null ? likelyTime : date;
        return date != null;
      }
      case "trajectory" -> {
        trajectory = JsonValues.name(json, key);
        return true;
      }
      case "stream" -> {
        if (text && context.streamKey() == null && json.getTextLength() > 0) {
          stream = JsonValues.name(json, key);
        }
        return text || absent;
      }
      case "schema" -> {
        schema = absent ? ConnectSchema.NONE : schema;
        return absent;
      }
      case "plan", "values" -> {
        return absent;
      }
      case "name" -> measurement = text ? json.getText() : null;
      case "payload" -> payload = text ? json.getText() : null;
      case "weight" -> weightText = absent ? null : json.getText();
      default -> {}
    }
    return false;
  }

  /** Whether the key has a meaning of its own, and its object or array has been read. */
  private boolean readStructure(String key) throws IOException {
    boolean object = json.isExpectedStartObjectToken();
    switch (key) {
      case "time" -> readTime(key);
      case "trajectory" -> trajectory = JsonValues.name(json, key);
      case "weight" -> {
        weightText = json.getText();
        return false;
      }
      case "values" -> {
        JsonValues.strictly(json, key, context.nested());
        hasValues = true;
      }
      case "x" -> {
        JsonValues.strictly(json, key, context.x());
        hasX = true;
      }
      case "y" -> {
        JsonValues.strictly(json, key, context.y());
        hasY = true;
      }
      case "plan" -> readPlan();
      case "tags" -> readTags();
      case "schema" -> schema = ConnectSchema.read(json);
      case "fields", "payload", "metrics" -> readWrapped(key, object);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readTime(String key) throws IOException {
    if (context.timeKey() == null && (time == null || key.equals("time"))) {
      Time given = JsonValues.time(json);
      time = given == null ? time : given;
    } else {
      json.skipChildren();
    }
  }

  /** Telegraf's fields and batches, and Kafka Connect's payload. */
  private void readWrapped(String key, boolean object) throws IOException {
    if (!object) {
      read(json, context, inputs);
      isBatch = true;
    } else if (key.equals("payload")) {
      readMembers();
    } else if (hasValues) {
      json.skipChildren();
    } else {
      context.nested().clear();
      JsonValues.members(json, "", context.nested());
      hasFields = true;
    }
  }

  private void readTags() throws IOException {
    if (json.isExpectedStartArrayToken()) {
      json.skipChildren();
      return;
    }
    tags = new TreeMap<>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      String value = JsonValues.name(json, key);
      if (value != null) {
        tags.put(key, value);
      }
    }
  }

  private void readPlan() throws IOException {
    if (!json.isExpectedStartObjectToken()) {
      throw Rejections.malformed("'plan' is an array. Name each control: {\"valve\": [0.2, 0.4]}.");
    }
    plan = new LinkedHashMap<>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        throw Rejections.malformed(
            "The plan of " + Rejections.quote(key) + " is an object. Send an array of numbers.");
      }
      JsonValues.strictly(json, key, context.planned());
      plan.put(Rejections.checkName(key), context.planned().toArray());
    }
  }

  private void finish() {
    if (isBatch) {
      return;
    }
    if (schema != null && payload != null) {
      inputs.addAll(context.embedded().apply(payload));
    } else if (hasX || hasY) {
      inputs.add(new Input(stream, pair()));
    } else {
      Values values = hasValues || hasFields ? context.nested() : context.flat();
      if (stream == null && hasFields && measurement != null) {
        stream = LineProtocol.series(measurement, tags);
      }
      Time when = time == null ? likelyTime : time;
      inputs.add(
          new Input(
              stream, new Reading(when, values.channels(), values.toArray(), trajectory, plan)));
    }
  }

  private Pair pair() {
    if (!hasX || !hasY || hasValues) {
      throw Rejections.malformed(
          "The record is neither a pair nor a reading. Send both 'x' and 'y' as arrays or objects,"
              + " or else 'values'.");
    }
    if (context.x().size() != context.y().size()) {
      throw new RejectedException(
          Reason.WRONG_WIDTH,
          "x has %s values and y has %s. Give both the same channels."
              .formatted(context.x().size(), context.y().size()));
    }
    List<String> channels = context.x().channels();
    double weight = weightText == null ? 1 : Numbers.quoted("weight", weightText);
    return new Pair(
        channels, context.x().toArray(), inOrderOf(channels), Rejections.checkWeight(weight));
  }

  private double[] inOrderOf(List<String> channels) {
    List<String> own = context.y().channels();
    double[] values = context.y().toArray();
    if (own.equals(channels)) {
      return values;
    }
    Map<String, Double> byName = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      byName.put(own.get(i), values[i]);
    }
    for (int i = 0; i < values.length; i++) {
      Double value = byName.get(channels.get(i));
      if (value == null) {
        throw new RejectedException(
            Reason.WRONG_WIDTH,
            "y lacks " + Rejections.quote(channels.get(i)) + ". Give x and y the same channels.");
      }
      values[i] = value;
    }
    return values;
  }
}
