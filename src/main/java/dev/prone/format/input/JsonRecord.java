package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Pair;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.input.Values.Row;
import dev.prone.format.output.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads one JSON object by the usual keys: flat, in our own form, as a pair, or from Telegraf. */
final class JsonRecord {
  private static final List<String> WRAPPERS = List.of("fields", "metrics", "payload");

  private final JsonContext context;

  /** Those that have not been read yet, with a payload's in its place. */
  private final ObjectNode fields = Json.object();

  private ConnectSchema schema;
  private boolean enveloped;
  private @Nullable List<Input> batch;

  private JsonRecord(JsonContext context, ConnectSchema schema) {
    this.context = context;
    this.schema = schema;
  }

  /**
   * What an object, or an array of them, holds.
   *
   * @param pointer to it, from the record that a rule would see
   */
  static List<Input> read(JsonNode value, String pointer, JsonContext context) {
    if (value.isObject()) {
      return new JsonRecord(context, ConnectSchema.NONE).read(value, pointer, true, true);
    } else if (!value.isArray()) {
      throw Rejections.malformed(
          Rejections.quote(value.asText())
              + " stands where a record should. Send an object such as {\"values\": [1.5, 2]}.");
    }
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < value.size(); i++) {
      inputs.addAll(read(value.get(i), pointer.isEmpty() ? "" : pointer + "/" + i, context));
    }
    return inputs;
  }

  /** What a rule has left of an object. */
  static List<Input> readRest(
      JsonNode object, ConnectSchema schema, boolean timeWanted, JsonContext context) {
    return new JsonRecord(context, schema).read(object, "", false, timeWanted);
  }

  /** What a rule points to as the values, where all that is nested is channels. */
  static Input readValues(
      ObjectNode values, ConnectSchema schema, boolean timeWanted, JsonContext context) {
    Heading heading = new Heading(values, schema, context, timeWanted);
    schema.decode(values);
    String trajectory =
        values.path("trajectory").isValueNode()
            ? JsonValues.name("trajectory", values.remove("trajectory"))
            : null;
    Row row = JsonValues.loosely(values, true, context);
    return new Input(
        heading.stream(),
        new Reading(heading.time(), row.channels(), row.values(), trajectory, Map.of()));
  }

  private List<Input> read(JsonNode object, String pointer, boolean whole, boolean timeWanted) {
    unwrap(object, pointer);
    if (batch != null) {
      return batch;
    } else if (enveloped && fields.path("payload").isTextual()) {
      return context.embedded.apply(fields.get("payload").asText());
    }
    // ThingsBoard's devices send text among their values, and are known by 'ts'.
    boolean strict = whole && !fields.path("ts").isValueNode();
    Heading heading = new Heading(fields, schema, context, timeWanted);
    schema.decode(fields);
    String trajectory = JsonValues.name("trajectory", fields.remove("trajectory"));
    Map<String, double[]> plan = plan(takeStructure("plan"));
    JsonNode tags = takeStructure("tags");
    JsonNode values = takeStructure("values");
    JsonNode x = takeStructure("x");
    JsonNode y = takeStructure("y");
    if (x != null || y != null) {
      if (x == null || y == null || values != null) {
        throw Rejections.malformed(
            "The record is neither a pair nor a reading. Send both 'x' and 'y' as arrays or objects, or else 'values'.");
      }
      heading.requireReadable();
      double weight =
          fields.hasNonNull("weight") ? Numbers.quoted("weight", fields.get("weight").asText()) : 1;
      return List.of(
          new Input(
              heading.stream(),
              pair(
                  JsonValues.strictly("x", x, context.values),
                  JsonValues.strictly("y", y, context.values),
                  weight)));
    }
    JsonNode metric = takeStructure(fields.path("fields").isObject() ? "fields" : "metrics");
    boolean series = heading.stream() == null && metric != null && fields.path("name").isTextual();
    String stream = series ? series(fields.remove("name").asText(), tags) : heading.stream();
    Row row = JsonValues.loosely(fields, false, context);
    if (values != null && (strict || values.isArray())) {
      row = JsonValues.strictly("values", values, context.values);
    } else if (values != null || metric != null) {
      row = JsonValues.loosely(Objects.requireNonNullElse(values, metric), true, context);
    }
    boolean lacksTime = heading.lacksTime() && context.keys.timeKey() == null;
    boolean namedByUser = context.keys.streamKey() != null;
    if (whole && (lacksTime || (!series && !namedByUser))) {
      Hints hints = new Hints().search(object, pointer);
      context.suspect(
          hints.unread(lacksTime, stream == null && !namedByUser, row.channels(), null));
      if (values == null && metric == null && !namedByUser) {
        context.suspect(hints.unreadQuantity(row.channels()));
      }
    }
    Reading reading = new Reading(heading.time(), row.channels(), row.values(), trajectory, plan);
    return List.of(
        new Input(stream, reading, series ? Input.Naming.SERIES : Input.Naming.FALLBACK));
  }

  /** Opens Kafka Connect's envelope, and reads a batch such as Telegraf's. */
  private void unwrap(JsonNode object, String pointer) {
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      String key = field.getKey();
      JsonNode value = field.getValue();
      if (key.equals("payload") && value.isObject()) {
        unwrap(value, pointer + "/payload");
      } else if (key.equals("schema") && (value.isContainerNode() || value.isNull())) {
        schema = ConnectSchema.of(value);
        enveloped = true;
      } else if (value.isArray() && WRAPPERS.contains(key)) {
        batch = batch == null ? new ArrayList<>() : batch;
        batch.addAll(read(value, pointer + "/" + key, context));
      } else if (fields.path(key).isNumber() && KeyRole.of(key) != KeyRole.TIME) {
        throw Rejections.twice(key);
      } else {
        fields.set(key, value);
      }
    }
  }

  /** Null if it is not there. A number under the same key stays, and is a channel. */
  private @Nullable JsonNode takeStructure(String key) {
    if (fields.path(key).isNull() && (key.equals("plan") || key.equals("values"))) {
      fields.remove(key);
    }
    return fields.path(key).isContainerNode() ? fields.remove(key) : null;
  }

  private static String series(String measurement, @Nullable JsonNode tags) {
    Map<String, String> sorted = new TreeMap<>();
    if (tags != null) {
      tags.forEachEntry(
          (key, value) -> sorted.compute(key, (same, none) -> JsonValues.name(key, value)));
    }
    return LineProtocol.series(measurement, sorted);
  }

  private Map<String, double[]> plan(@Nullable JsonNode controls) {
    Map<String, double[]> plan = new LinkedHashMap<>();
    if (controls == null) {
      return Map.of();
    } else if (controls.isArray() || controls.valueStream().anyMatch(JsonNode::isObject)) {
      throw Rejections.malformed(
          "'plan' has another shape. Give each control an array of numbers: {\"valve\": [0.2, 0.4]}.");
    }
    controls.forEachEntry(
        (name, steps) ->
            plan.put(
                Rejections.checkName(name),
                JsonValues.strictly(name, steps, context.values).values()));
    return plan;
  }

  /** With the values of y in the order of x. */
  static Pair pair(Row x, Row y, double weight) {
    List<String> channels = x.channels();
    double[] next = y.values();
    if (!channels.equals(y.channels())) {
      Map<String, Double> byName = new HashMap<>();
      for (int c = 0; c < next.length; c++) {
        byName.put(y.channels().get(c), next[c]);
      }
      if (next.length != channels.size() || !byName.keySet().containsAll(channels)) {
        throw new RejectedException(
            Reason.WRONG_WIDTH,
            "x has %s values and y has %s, and not all under the same names. Give both the same channels."
                .formatted(channels.size(), next.length));
      }
      next = channels.stream().mapToDouble(byName::get).toArray();
    }
    return Rejections.checkPair(
        new Pair(channels, x.values(), next, Rejections.checkWeight(weight)));
  }
}
