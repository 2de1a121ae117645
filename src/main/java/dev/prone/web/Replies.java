package dev.prone.web;

import com.fasterxml.jackson.core.JsonParser;
import dev.prone.format.output.Json;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;

/** JSON in and out. */
final class Replies {

  /** Reads the fields of an object, whose start has been passed. */
  interface Reading<T> {
    T from(JsonParser json) throws IOException;
  }

  private Replies() {}

  /** For records that are too large or too many to make a tree of each. */
  static <T> T read(byte[] record, Reading<T> reading) {
    try (JsonParser json = Json.mapper().createParser(record)) {
      json.nextToken();
      return reading.from(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(byte[] record, Class<T> type) {
    return read(record, json -> json.readValueAs(type));
  }

  /** Bytes are taken to be JSON already. */
  static byte[] bytes(Object body) {
    return body instanceof byte[] written ? written : Json.write(body);
  }

  static void json(Context request, Object body) {
    request.contentType("application/json").result(bytes(body));
  }

  static void metrics(Context request, String exposition) {
    request.contentType("text/plain; version=0.0.4; charset=utf-8").result(exposition);
  }
}
