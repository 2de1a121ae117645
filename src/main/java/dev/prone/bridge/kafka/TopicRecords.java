package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.bridge.RefusedException;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Makes a record of the user's topic into one that the learners read with no registry. */
final class TopicRecords {

  /** A key and a value, where no key means that the value names its streams. */
  record Converted(@Nullable String key, byte[] value) {}

  private final @Nullable SchemaRegistry registry;
  private final SnapshotFormat format;

  TopicRecords(@Nullable SchemaRegistry registry, SnapshotFormat format) {
    this.registry = registry;
    this.format = format;
  }

  /**
   * Throws a {@code RejectedException} for a bad record, and a {@code RefusedException} in an
   * outage.
   */
  Converted convert(String topic, byte @Nullable [] key, byte[] value, Headers headers) {
    byte[] plain =
        SchemaId.inHeaders(headers, "value")
            .or(() -> SchemaId.inPrefix(value))
            .map(id -> unframed(value, id))
            .orElse(value);
    String name = key == null || key.length == 0 ? "" : keyText(topic, key, headers, plain);
    if (!name.isEmpty()) {
      return new Converted(name, plain);
    }
    boolean named = inputs(plain).stream().anyMatch(input -> input.stream() != null);
    return new Converted(named ? null : topic, plain);
  }

  /** Null if the datum is JSON. */
  private @Nullable Schema schema(SchemaId id) {
    if (registry == null) {
      throw RefusedException.unavailable(
          "A record is in the schema registry's wire format, so records wait.",
          "Start the service with --schema-registry URL.");
    }
    return registry.find(id);
  }

  private byte[] unframed(byte[] framed, SchemaId id) {
    // With its id in a header, JSON is as plain as any, and needs no registry.
    Schema schema =
        registry == null && id.start() == 0 && !inputs(framed).isEmpty() ? null : schema(id);
    if (schema == null) {
      return Arrays.copyOfRange(framed, id.start(), framed.length);
    }
    JsonNode datum = AvroJson.read(schema, framed, id.start());
    byte[] json = (datum.isTextual() ? datum.asText() : datum.toString()).getBytes(UTF_8);
    Optional<JsonNode> typedTime = AvroJson.firstTimestamp(schema).map(datum::get);
    if (typedTime.isEmpty()
        || datum.has("time")
        || inputs(json).stream().noneMatch(TopicRecords::lacksTime)) {
      return json;
    }
    return ((ObjectNode) datum).set("time", typedTime.get()).toString().getBytes(UTF_8);
  }

  private static boolean lacksTime(Input input) {
    return input.snapshot() instanceof Reading reading && reading.time() == null;
  }

  /** None if it cannot be read, which the learner will say. */
  private List<Input> inputs(byte[] value) {
    try {
      return format.read(value);
    } catch (RejectedException unreadable) {
      return List.of();
    }
  }

  /** The registry's wire format, a number from Kafka's own serializers, or text. */
  private String keyText(String topic, byte[] key, Headers headers, byte[] plainValue) {
    Optional<SchemaId> declared = SchemaId.inHeaders(headers, "key");
    Optional<SchemaId> id = declared.or(() -> SchemaId.inPrefix(key));
    boolean mayBeNumber =
        declared.isEmpty()
            && key[0] == 0
            && (key.length == Integer.BYTES || key.length == Long.BYTES);
    if (registry != null && id.isPresent()) {
      try {
        JsonNode datum = datum(key, id.get());
        // Three bytes of a number can pass for a datum, but then no schema is kept for the topic's
        // keys.
        if (!mayBeNumber || registry.hasSubject(topic + "-key")) {
          return keyText(datum, plainValue);
        }
      } catch (BadInputException noDatum) {
        if (!mayBeNumber) {
          throw noDatum;
        }
      }
    }
    if (mayBeNumber) {
      return new BigInteger(key).toString();
    }
    String text = new String(key, UTF_8);
    boolean readable =
        Arrays.equals(key, text.getBytes(UTF_8)) && text.chars().noneMatch(Character::isISOControl);
    return readable ? text : HexFormat.of().formatHex(key);
  }

  private JsonNode datum(byte[] framed, SchemaId id) {
    Schema schema = schema(id);
    return schema == null
        ? Json.tree(Arrays.copyOfRange(framed, id.start(), framed.length))
        : AvroJson.read(schema, framed, id.start());
  }

  /** A key of several fields, or one that only picks a table's row, stays JSON. */
  private String keyText(JsonNode key, byte[] plainValue) {
    String json = key.toString();
    boolean unwrap =
        key.isObject()
            && key.size() == 1
            && inputs(plainValue).stream().noneMatch(input -> input.overrides(json));
    JsonNode name = unwrap ? key.elements().next() : key;
    return name.isValueNode() ? name.asText("") : json;
  }
}
