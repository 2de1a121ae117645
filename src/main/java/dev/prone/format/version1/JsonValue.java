package dev.prone.format.version1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A JSON tree that keeps repeated keys and the spelling of numbers, since both mattered.
 *
 * @param key its name in an object, or its index in an array
 */
record JsonValue(String key, JsonToken token, String text, List<JsonValue> children) {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  /** The values that follow one another in a text. */
  static List<JsonValue> parse(byte[] text) {
    try (JsonParser json = FACTORY.createParser(text)) {
      return siblings(json, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<JsonValue> siblings(JsonParser json, boolean named) throws IOException {
    List<JsonValue> values = new ArrayList<>();
    for (JsonToken token; (token = json.nextValue()) != null && !token.isStructEnd(); ) {
      values.add(
          new JsonValue(
              named ? json.currentName() : Integer.toString(values.size()),
              token,
              json.getText(),
              token.isStructStart() ? siblings(json, token == JsonToken.START_OBJECT) : List.of()));
    }
    return values;
  }

  boolean isObject() {
    return token == JsonToken.START_OBJECT;
  }

  boolean isArray() {
    return token == JsonToken.START_ARRAY;
  }

  boolean isText() {
    return token == JsonToken.VALUE_STRING;
  }

  boolean isNull() {
    return token == JsonToken.VALUE_NULL;
  }

  /** NaN for null. */
  double number() {
    return switch (token) {
      case VALUE_TRUE -> 1;
      case VALUE_FALSE -> 0;
      // Adding zero turns -0 into 0, as reading it as an integer did.
      case VALUE_NUMBER_INT -> Literals.number(text) + 0.0;
      default -> Literals.number(text);
    };
  }
}
