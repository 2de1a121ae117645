package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import dev.prone.forecast.Time;
import dev.prone.format.input.Values.Row;
import dev.prone.format.output.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the values of a JSON tree as numbers, a time or a name. */
final class JsonValues {
  /** Apart, since plain records need no mapper. */
  private static final class Trees {
    static final ObjectReader READER =
        Json.mapper()
            .readerFor(JsonNode.class)
            .with(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);
  }

  private JsonValues() {}

  /** The trees of a record's values. A number that may be a time keeps every digit. */
  static List<JsonNode> trees(byte[] record, int start) throws IOException {

    List<JsonNode> trees = new ArrayList<>(1);
    try (JsonParser json =
        new JsonParserDelegate(ReusedParser.fresh(record, start)) {
          @Override
          public NumberTypeFP getNumberTypeFP() throws IOException {
            double value = getDoubleValue();
            return value >= Times.FIRST_EPOCH && value < Times.LAST_EPOCH
                ? NumberTypeFP.BIG_DECIMAL
                : NumberTypeFP.DOUBLE64;
          }
        }) {
      while (json.nextToken() != null) {
        try {
          trees.add(Trees.READER.readValue(json));
        } catch (MismatchedInputException repeatedKey) {
          throw Rejections.twice(json.currentName());
        }
      }
    }
    return trees;
  }

  /** An array or an object of nothing but numbers, states and nulls. */
  static Row strictly(String field, JsonNode values, Values into) {
    if (values.isObject()) {
      values.forEachEntry((name, value) -> into.add(name, number(name, value)));
    } else {
      (values.isArray() ? values : List.of(values))
          .forEach(value -> into.add(number(field, value)));
    }
    return into.take();
  }

  /**
   * All numbers and states, those further in under dotted names. Other text is passed over.
   *
   * @param anyText whether that goes for text such as "INF" too, in a format that has text fields
   */
  static Row loosely(JsonNode object, boolean anyText, JsonContext context) {
    object.forEachEntry(
        (name, value) -> {
          if (!add(name, value, anyText, context.values)) {
            context.passOver(name);
          }
        });
    return context.values.take();
  }

  /** Returns false for text that is passed over. */
  private static boolean add(String name, JsonNode value, boolean anyText, Values into) {
    if (value.isObject()) {
      value.forEachEntry(
          (key, inner) -> add(Rejections.checkName(name + "." + key), inner, anyText, into));
    } else if (value.isArray()) {
      for (int i = 0; i < value.size(); i++) {
        add(Rejections.checkName(name + "." + i), value.get(i), anyText, into);
      }
    } else if (value.isTextual() && isText(value.asText(), anyText)) {
      return false;
    } else {
      into.add(name, number(name, value));
    }
    return true;
  }

  /** Whether it is neither a number nor a state. An id such as 030E97943560 does not overflow. */
  static boolean isText(String text, boolean anyText) {
    double value = Numbers.inQuotes(text);
    return Double.isNaN(value)
        ? Double.isNaN(StateWords.parse(text))
        : Double.isInfinite(value) && (anyText || text.matches("\\p{XDigit}{7,}"));
  }

  /** A number in quotes or a state; NaN for other text. */
  static double ofText(String name, String text) {
    double value = Numbers.quoted(name, text);
    return Double.isNaN(value) ? StateWords.parse(text) : value;
  }

  /** NaN stands for a missing value. */
  private static double number(String name, JsonNode value) {
    if (value.isNumber() || value.isBoolean()) {
      return finite(name, value.asDouble());
    }
    double read = ofText(name, text(value));
    if (Double.isNaN(read) && !value.isNull() && !StateWords.isUnknown(text(value))) {
      throw Rejections.malformed(
          "%s holds %s. Send a number there, a state such as on or off, or null if it is missing."
              .formatted(Rejections.quote(name), Rejections.quote(text(value))));
    }
    return read;
  }

  static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw Rejections.notFinite(name, value);
    }
    return value;
  }

  static String text(JsonNode value) {
    return value.isValueNode() ? value.asText() : value.isArray() ? "[…]" : "{…}";
  }

  /** {"plain": 2e9} is a plain time so large that it would pass for an epoch count. */
  static Time time(JsonNode time) {
    return time.size() == 1 && time.path("plain").isNumber()
        ? Times.plain(time.get("plain").asDouble())
        : Times.parse(text(time));
  }

  static @Nullable String name(String field, @Nullable JsonNode name) {
    if (name != null && name.isContainerNode()) {
      throw Rejections.malformed(
          Rejections.quote(field) + " holds several values. Send text or a number.");
    }
    return name == null || name.isNull() ? null : Rejections.checkName(name.asText());
  }
}
