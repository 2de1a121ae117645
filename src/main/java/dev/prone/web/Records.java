package dev.prone.web;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.output.Json;
import dev.prone.streams.client.Published;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Records of the output topics, as the API shows them. */
final class Records {
  private static final int PREVIEW_BYTES = 500;
  private static final Set<String> CHARTED =
      Set.of(
          "published", "pairs", "order", "rank", "suggestedRank", "conditionNumber", "errorRatio");

  private Records() {}

  /** With the time at which it was published. A record that is not ours has nothing else. */
  static ObjectNode stamped(ConsumerRecord<String, byte[]> record) {
    ObjectNode shown = Json.object();
    try {
      Json.mapper()
          .readerForUpdating(shown)
          .readValue(Objects.requireNonNullElse(record.value(), new byte[0]));
    } catch (IOException foreign) {
      // It is still listed.
    }
    return shown.put("published", Instant.ofEpochMilli(record.timestamp()).toString());
  }

  /** Of diagnostics, what is charted over time. */
  static ObjectNode trend(ConsumerRecord<String, byte[]> diagnostics) {
    return stamped(diagnostics).retain(CHARTED);
  }

  static ObjectNode rejection(ConsumerRecord<String, byte[]> record) {
    ObjectNode shown =
        Json.object()
            .put("stream", record.key())
            .put("published", Instant.ofEpochMilli(record.timestamp()).toString());
    for (String name : List.of("reason", "message", "topic")) {
      shown.put(name, Published.header(record, name));
    }
    for (String name : List.of("partition", "offset")) {
      String text = Published.header(record, name);
      shown.put(name, text != null && text.matches("\\d{1,18}") ? Long.valueOf(text) : null);
    }
    byte[] value = record.value() == null ? new byte[0] : record.value();
    int length = Math.min(value.length, PREVIEW_BYTES);
    return shown
        .put("preview", new String(value, 0, length, StandardCharsets.UTF_8))
        .put("bytes", value.length);
  }

  /** Some fields of a record, without the cost of reading the others. */
  static ObjectNode fields(byte[] record, Set<String> names) {
    return Replies.read(record, json -> fields(json, names));
  }

  /** The same, of the object whose start the parser has just passed. */
  static ObjectNode fields(JsonParser json, Collection<String> names) throws IOException {
    ObjectNode kept = Json.object();
    while (json.nextValue() != JsonToken.END_OBJECT) {
      if (names.contains(json.currentName())) {
        kept.set(json.currentName(), json.readValueAsTree());
      } else {
        json.skipChildren();
      }
    }
    return kept;
  }

  /** A record within a status, byte for byte; empty if the status has none. */
  static byte[] embedded(byte[] status, String field) {
    return Replies.read(
        status,
        json -> {
          while (json.nextFieldName() != null) {
            boolean wanted = json.currentName().equals(field);
            if (json.nextToken().isStructStart() && wanted) {
              int from = (int) json.currentTokenLocation().getByteOffset();
              json.skipChildren();
              int to = (int) json.currentTokenLocation().getByteOffset() + 1;
              return Arrays.copyOfRange(status, from, to);
            }
            json.skipChildren();
          }
          return new byte[0];
        });
  }
}
