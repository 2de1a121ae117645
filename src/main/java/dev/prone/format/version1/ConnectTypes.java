package dev.prone.format.version1;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The fields that a Kafka Connect schema declares as timestamps or decimals, at any depth. */
final class ConnectTypes {
  private final Set<String> timestamps = new HashSet<>();
  private final Map<String, Integer> scales = new HashMap<>();

  ConnectTypes(JsonValue schema) {
    declare(schema);
  }

  private void declare(JsonValue type) {
    String field = "";
    String name = "";
    int scale = 0;
    for (JsonValue member : type.children()) {
      switch (member.key()) {
        case "field" -> field = member.text();
        case "name" -> name = member.text();
        case "parameters" -> scale = member.isObject() ? scale(member) : scale;
        default -> {
          if (member.key().equals("fields") && member.isArray()) {
            member.children().forEach(this::declare);
          }
        }
      }
    }
    if (name.endsWith("Timestamp")) {
      timestamps.add(field);
    } else if (name.equals("org.apache.kafka.connect.data.Decimal")) {
      scales.put(field, scale);
    }
  }

  private static int scale(JsonValue parameters) {
    int scale = 0;
    for (JsonValue each : parameters.children()) {
      if (each.key().equals("scale")) {
        scale = each.token() == JsonToken.VALUE_TRUE ? 1 : NumberInput.parseAsInt(each.text(), 0);
      }
    }
    return scale;
  }

  boolean isTimestamp(String field) {
    return timestamps.contains(field);
  }

  boolean isDecimal(String field) {
    return scales.containsKey(field);
  }

  double decimal(String field, String base64) {
    BigInteger unscaled = new BigInteger(Base64.getDecoder().decode(base64));
    return new BigDecimal(unscaled, scales.getOrDefault(field, 0)).doubleValue();
  }
}
