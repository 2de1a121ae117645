package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What a Kafka Connect schema says that its payload does not show: which numbers are timestamps,
 * and which texts are decimals in Base64, with their scales.
 */
record ConnectSchema(Set<String> timestamps, Map<String, Integer> scales) {
  static final ConnectSchema NONE = new ConnectSchema(Set.of(), Map.of());

  /** Of its text and of its scale, which keeps it finite. */
  private static final int LONGEST_DECIMAL = 100;

  private static final Set<String> DECIMALS =
      Set.of("org.apache.kafka.connect.data.Decimal", "io.debezium.data.VariableScaleDecimal");

  static ConnectSchema of(JsonNode type) {
    ConnectSchema schema = new ConnectSchema(new HashSet<>(), new HashMap<>());
    schema.add(type);
    return schema;
  }

  private void add(JsonNode type) {
    type.path("fields").forEach(this::add);
    String name = type.path("name").asText();
    // Connect's own Timestamp, and Debezium's MicroTimestamp, ZonedTimestamp and the like.
    if (name.endsWith("Timestamp")) {
      timestamps.add(type.path("field").asText());
    } else if (DECIMALS.contains(name)) {
      scales.put(type.path("field").asText(), type.path("parameters").path("scale").asInt());
    }
  }

  /** Turns the decimals among these fields into numbers. One of variable scale brings its own. */
  void decode(ObjectNode fields) {
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      Integer scale = scales.get(field.getKey());
      JsonNode value = field.getValue();
      if (scale != null && (value.isTextual() || value.isObject())) {
        String base64 = value.isObject() ? value.path("value").asText() : value.asText();
        field.setValue(
            fields.numberNode(decimal(field.getKey(), base64, value.path("scale").asInt(scale))));
      }
    }
  }

  private static double decimal(String field, String base64, int scale) {
    if (base64.length() > LONGEST_DECIMAL || Math.abs((long) scale) > LONGEST_DECIMAL) {
      throw Rejections.malformed(Rejections.quote(field) + " has too many digits. Send a double.");
    }
    try {
      return new BigDecimal(new BigInteger(Base64.getDecoder().decode(base64)), scale)
          .doubleValue();
    } catch (IllegalArgumentException e) {
      throw Rejections.malformed(
          "%s holds %s, which is no decimal in Base64. Set the converter's decimal.format to NUMERIC."
              .formatted(Rejections.quote(field), Rejections.quote(base64)));
    }
  }
}
