package dev.prone.bridge.kafka;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Where a key or a value says that its schema is, and at which byte its datum begins.
 *
 * @param path in Confluent's API, or else in Apicurio's own, whose ids are others
 */
record SchemaId(String path, boolean apicurio, int start) {
  private static final int PREFIX_BYTES = 1 + Integer.BYTES;
  private static final int LONG_PREFIX_BYTES = 1 + Long.BYTES;
  private static final int GUID_BYTES = 1 + 2 * Long.BYTES;

  /** For the part "key" or "value". */
  static Optional<SchemaId> inHeaders(Headers headers, String part) {
    ByteBuffer confluent = header(headers, "__" + part + "_schema_id");
    if (confluent.limit() >= GUID_BYTES && confluent.get(0) == 1) {
      UUID guid = new UUID(confluent.getLong(1), confluent.getLong(1 + Long.BYTES));
      return Optional.of(new SchemaId("/schemas/guids/" + guid, false, 0));
    } else if (confluent.limit() >= PREFIX_BYTES && confluent.get(0) == 0) {
      return Optional.of(numbered(confluent.getInt(1), 0));
    }
    for (String kind : List.of("globalId", "contentId")) {
      ByteBuffer id = header(headers, "apicurio." + part + "." + kind);
      if (id.limit() == Long.BYTES || id.limit() == Integer.BYTES) {
        return Optional.of(
            ofApicurio(kind, id.limit() == Long.BYTES ? id.getLong(0) : id.getInt(0), 0));
      }
    }
    return Optional.empty();
  }

  /** A zero and the id. No registry gives the id 0, so four more zeros begin one of eight bytes. */
  static Optional<SchemaId> inPrefix(byte[] bytes) {
    ByteBuffer prefix = ByteBuffer.wrap(bytes);
    if (bytes.length < PREFIX_BYTES || bytes[0] != 0) {
      return Optional.empty();
    } else if (prefix.getInt(1) != 0) {
      return Optional.of(numbered(prefix.getInt(1), PREFIX_BYTES));
    }
    return bytes.length < LONG_PREFIX_BYTES
        ? Optional.empty()
        : Optional.of(ofApicurio("globalId", prefix.getLong(1), LONG_PREFIX_BYTES));
  }

  private static ByteBuffer header(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return ByteBuffer.wrap(header == null || header.value() == null ? new byte[0] : header.value());
  }

  private static SchemaId numbered(int id, int start) {
    return new SchemaId("/schemas/ids/" + id, false, start);
  }

  private static SchemaId ofApicurio(String kind, long id, int start) {
    return new SchemaId("/apis/registry/v2/ids/" + kind + "s/" + id, true, start);
  }

  /** As messages show it. */
  String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
