package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prone.format.output.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One JSON parser for many small records in turn, since making one costs as much as reading such a
 * record. A record that it does not read to the end takes the parser with it.
 */
final class ReusedParser {
  /** What the parser takes in at once. */
  private static final int MAX_BYTES = 8000;

  /** Bounds the names that it remembers. */
  private static final int MAX_RECORDS = 4096;

  /** Reads the value at which the parser stands, or returns false to give the record up. */
  interface ValueReader {
    boolean read(JsonParser json) throws IOException;
  }

  private static final class Feed extends ByteArrayInputStream {
    Feed() {
      super(new byte[0]);
    }

    void put(byte[] record, int start, int end) {
      buf = record;
      pos = start;
      count = end;
    }
  }

  private final Feed feed = new Feed();
  private @Nullable JsonParser idle;
  private long fedBytes;
  private int records;

  /** A parser of its own. NaN is allowed, so that it is refused for what it is. */
  static JsonParser fresh(byte[] record, int start) throws IOException {
    return lenient(Json.FACTORY.createParser(record, start, record.length - start));
  }

  private static JsonParser lenient(JsonParser json) {
    return json.enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
  }

  /** Hands over each of the record's values, and returns whether all were read. */
  boolean read(byte[] record, int start, ValueReader reader) throws IOException {
    int end = record.length;
    while (record[end - 1] == '\n' || record[end - 1] == '\r' || record[end - 1] == ' ') {
      end--;
    }
    // A zero is a sign of UTF-16, which a parser tells only from its first bytes.
    if (end - start > MAX_BYTES || end - start < 4 || record[start + 1] == 0) {
      try (JsonParser json = fresh(record, start)) {
        boolean read = true;
        while (read && json.nextToken() != null) {
          read = reader.read(json);
        }
        return read;
      }
    }
    feed.put(record, start, end);
    JsonParser json = take();
    fedBytes += end - start;
    try {
      while (idle == null && json.nextToken() != null) {
        if (!reader.read(json)) {
          return false;
        }
        idle =
            json.currentLocation().getByteOffset() == fedBytes && ++records < MAX_RECORDS
                ? json
                : null;
      }
      return true;
    } finally {
      if (idle == null) {
        json.close();
      }
    }
  }

  private JsonParser take() throws IOException {
    JsonParser json = idle;
    idle = null;
    if (json != null) {
      return json;
    }
    fedBytes = 0;
    records = 0;
    return lenient(Json.FACTORY.createParser(feed));
  }
}
