package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.support.Limits;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Turns Avro into the JSON that says the same, by the schema that it was written with. It takes
 * each value from the decoder itself, so that a damaged length cannot claim the heap.
 */
final class AvroJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int MAX_VALUES = 500_000;
  private static final int MAX_DECIMAL_BYTES = 256;
  private static final int MAX_SCALE = 1000;
  private static final Set<String> DEBEZIUM_TIMES =
      Set.of(
          "io.debezium.time.Date",
          "io.debezium.time.Time",
          "io.debezium.time.MicroTime",
          "io.debezium.time.NanoTime");

  private final BinaryDecoder decoder;
  private final int length;
  private int values;

  private AvroJson(byte[] bytes, int start) {
    this.length = bytes.length - start;
    this.decoder = DecoderFactory.get().binaryDecoder(bytes, start, length, null);
  }

  /** The datum that begins at this byte and fills the rest, or a {@code RejectedException}. */
  static JsonNode read(Schema schema, byte[] bytes, int start) {
    AvroJson reader = new AvroJson(bytes, start);
    try {
      JsonNode datum = reader.value(schema, 0);
      if (!reader.decoder.isEnd()) {
        throw new IOException("bytes are left over");
      }
      return datum;
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException
        | DateTimeException e) {
      throw new RejectedException(
          Reason.MALFORMED,
          "The record does not fit its Avro schema %s (%s). Check that --schema-registry is the one that its producer uses."
              .formatted(schema.getFullName(), e));
    }
  }

  /** The first field of a record that holds a moment, by its type. */
  static Optional<String> firstTimestamp(Schema schema) {
    return schema.getType() != Schema.Type.RECORD
        ? Optional.empty()
        : schema.getFields().stream()
            .filter(field -> isTimestamp(field.schema()))
            .map(Schema.Field::name)
            .findFirst();
  }

  private static boolean isTimestamp(Schema schema) {
    return schema.isUnion()
        ? schema.getTypes().stream().anyMatch(AvroJson::isTimestamp)
        : unit(schema) != null;
  }

  /** Of a timestamp: Avro's own types, in which local ones count as UTC, and Debezium's. */
  private static @Nullable ChronoUnit unit(Schema schema) {
    String logical = schema.getProp("logicalType");
    return switch (String.valueOf(logical != null ? logical : schema.getProp("connect.name"))) {
      case "timestamp-millis", "local-timestamp-millis", "io.debezium.time.Timestamp" ->
          ChronoUnit.MILLIS;
      case "timestamp-micros", "local-timestamp-micros", "io.debezium.time.MicroTimestamp" ->
          ChronoUnit.MICROS;
      case "timestamp-nanos", "local-timestamp-nanos", "io.debezium.time.NanoTimestamp" ->
          ChronoUnit.NANOS;
      default -> null;
    };
  }

  private JsonNode value(Schema schema, int depth) throws IOException {
    if (depth > Limits.JSON_DEPTH || ++values > MAX_VALUES) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The record has over %s values or %s levels. Send a simpler one."
              .formatted(MAX_VALUES, Limits.JSON_DEPTH));
    }
    return switch (schema.getType()) {
      case RECORD -> isVariableDecimal(schema) ? variableDecimal() : record(schema, depth + 1);
      case ARRAY -> array(schema.getElementType(), depth + 1);
      case MAP -> map(schema.getValueType(), depth + 1);
      case UNION -> value(schema.getTypes().get(decoder.readIndex()), depth);
      case ENUM -> NODES.textNode(schema.getEnumSymbols().get(decoder.readEnum()));
      case STRING -> NODES.textNode(text());
      case BYTES -> decimal(schema, bytes(decoder.readLong()));
      case FIXED -> decimal(schema, bytes(schema.getFixedSize()));
      case INT -> whole(schema, decoder.readInt());
      case LONG -> whole(schema, decoder.readLong());
      // By its digits, so that 21.3 does not become 21.299999237.
      case FLOAT -> number(Double.parseDouble(Float.toString(decoder.readFloat())));
      case DOUBLE -> number(decoder.readDouble());
      case BOOLEAN -> NODES.booleanNode(decoder.readBoolean());
      case NULL -> NODES.nullNode();
    };
  }

  private JsonNode record(Schema schema, int depth) throws IOException {
    ObjectNode record = NODES.objectNode();
    for (Schema.Field field : schema.getFields()) {
      JsonNode value = value(field.schema(), depth);
      // A null is a missing value, which would make a channel of a field that holds none.
      if (!value.isMissingNode() && (!value.isNull() || mayBeValue(field.schema()))) {
        record.set(field.name(), value);
      }
    }
    return record;
  }

  private static boolean mayBeValue(Schema schema) {
    return switch (schema.getType()) {
      case UNION -> schema.getTypes().stream().anyMatch(AvroJson::mayBeValue);
      case FLOAT, DOUBLE, BOOLEAN -> true;
      case INT, LONG -> !isTime(schema);
      case RECORD -> isVariableDecimal(schema);
      default -> schema.getLogicalType() instanceof LogicalTypes.Decimal;
    };
  }

  private JsonNode array(Schema element, int depth) throws IOException {
    ArrayNode array = NODES.arrayNode();
    for (long count = decoder.readArrayStart(); count > 0; count = decoder.arrayNext()) {
      for (long i = 0; i < count; i++) {
        array.add(value(element, depth));
      }
    }
    return array;
  }

  private JsonNode map(Schema entry, int depth) throws IOException {
    ObjectNode map = NODES.objectNode();
    for (long count = decoder.readMapStart(); count > 0; count = decoder.mapNext()) {
      for (long i = 0; i < count; i++) {
        map.set(text(), value(entry, depth));
      }
    }
    return map;
  }

  private String text() throws IOException {
    return new String(bytes(decoder.readLong()), UTF_8);
  }

  private byte[] bytes(long count) throws IOException {
    if (count < 0 || count > length) {
      throw new IOException("a length is " + count);
    }
    byte[] bytes = new byte[(int) count];
    decoder.readFixed(bytes);
    return bytes;
  }

  /** Other bytes hold nothing to forecast. */
  private static JsonNode decimal(Schema schema, byte[] bytes) {
    return schema.getLogicalType() instanceof LogicalTypes.Decimal type
        ? decimal(bytes, type.getScale())
        : MissingNode.getInstance();
  }

  private static JsonNode decimal(byte[] digits, int scale) {
    return digits.length > 0
            && digits.length <= MAX_DECIMAL_BYTES
            && Math.abs((long) scale) <= MAX_SCALE
        ? number(new BigDecimal(new BigInteger(digits), scale).doubleValue())
        : MissingNode.getInstance();
  }

  /** How Debezium writes a NUMERIC column that has no scale: the scale, and then the digits. */
  private static boolean isVariableDecimal(Schema record) {
    return record.getFullName().equals("io.debezium.data.VariableScaleDecimal")
        && record.getFields().stream()
            .map(field -> field.schema().getType())
            .toList()
            .equals(List.of(Schema.Type.INT, Schema.Type.BYTES));
  }

  private JsonNode variableDecimal() throws IOException {
    int scale = decoder.readInt();
    return decimal(bytes(decoder.readLong()), scale);
  }

  /** Of a whole number: a timestamp, a date or a time of day. */
  private static boolean isTime(Schema schema) {
    return schema.getLogicalType() != null
        || unit(schema) != null
        || DEBEZIUM_TIMES.contains(String.valueOf(schema.getProp("connect.name")));
  }

  private static JsonNode whole(Schema schema, long count) {
    ChronoUnit unit = unit(schema);
    if (unit != null) {
      return NODES.textNode(Instant.EPOCH.plus(count, unit).toString());
    }
    if (schema.getLogicalType() instanceof LogicalTypes.Date
        || "io.debezium.time.Date".equals(schema.getProp("connect.name"))) {
      return NODES.textNode(LocalDate.ofEpochDay(count).toString());
    }
    // What is left is a time of day, which is no measurement.
    return isTime(schema) ? MissingNode.getInstance() : NODES.numberNode(count);
  }

  /** Where a schema allows no null, NaN is how a missing value is written. */
  private static JsonNode number(double value) {
    return Double.isNaN(value) ? NODES.nullNode() : NODES.numberNode(value);
  }
}
