package dev.prone.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prone.forecast.Time;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the value at which a parser stands as numbers, a time or a name. */
final class JsonValues {
  private JsonValues() {}

  /** An array or an object of nothing but numbers, states and nulls. */
  static void strictly(JsonParser json, String field, Values into) throws IOException {
    into.clear();
    if (json.isExpectedStartObjectToken()) {
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        json.nextToken();
        into.add(name, number(json, name));
      }
    } else if (json.isExpectedStartArrayToken()) {
      while (json.nextToken() != JsonToken.END_ARRAY) {
        into.add(number(json, field));
      }
    } else {
      into.add(number(json, field));
    }
  }

  /** All numbers and states, those further in under dotted names. Other text is passed over. */
  static void loosely(JsonParser json, String name, Values into) throws IOException {
    switch (json.currentToken()) {
      case START_OBJECT -> members(json, Rejections.checkName(name) + ".", into);
      case START_ARRAY -> {
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
          loosely(json, Rejections.checkName(name + "." + i), into);
        }
      }
      case VALUE_STRING -> {
        double value = ofText(name, json.getText());
        if (!Double.isNaN(value)) {
          into.add(name, value);
        }
      }
      default -> into.add(name, number(json, name));
    }
  }

  static void members(JsonParser json, String prefix, Values into) throws IOException {
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      loosely(json, prefix.isEmpty() ? name : Rejections.checkName(prefix + name), into);
    }
  }

  /** A number in quotes or a state; NaN for other text. */
  private static double ofText(String name, String text) {
    double value = Numbers.quoted(name, text);
    return Double.isNaN(value) ? StateWords.parse(text) : value;
  }

  /** NaN stands for a missing value. */
  private static double number(JsonParser json, String name) throws IOException {
    return switch (json.currentToken()) {
      case VALUE_NUMBER_FLOAT, VALUE_NUMBER_INT -> {
        double value = json.getDoubleValue();
        if (!Double.isFinite(value)) {
          throw Rejections.notFinite(name, value);
        }
        yield value;
      }
      case VALUE_TRUE -> 1;
      case VALUE_FALSE -> 0;
      case VALUE_NULL -> Double.NaN;
      default -> {
        double value = ofText(name, json.getText());
        if (Double.isNaN(value) && !StateWords.isUnknown(json.getText())) {
          throw Rejections.malformed(
              "%s holds %s. Send a number there, a state such as on or off, or null if it is missing."
                  .formatted(Rejections.quote(name), Rejections.quote(json.getText())));
        }
        yield value;
      }
    };
  }

  static @Nullable Time time(JsonParser json) throws IOException {
    return switch (json.currentToken()) {
      case VALUE_NULL -> null;
      case VALUE_NUMBER_INT ->
          json.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? Times.parse(json.getText())
              : Times.of(json.getLongValue());
      case START_OBJECT -> plainTime(json);
      default -> Times.parse(json.getText());
    };
  }

  /** {"plain": 2e9}, for a plain time so large that it would pass for an epoch count. */
  private static Time plainTime(JsonParser json) throws IOException {
    if ("plain".equals(json.nextFieldName()) && json.nextToken().isNumeric()) {
      double value = json.getDoubleValue();
      if (json.nextToken() == JsonToken.END_OBJECT) {
        return Times.plain(value);
      }
    }
    throw Times.bad("{…}");
  }

  static @Nullable String name(JsonParser json, String field) throws IOException {
    if (json.currentToken().isStructStart()) {
      throw Rejections.malformed(
          Rejections.quote(field) + " holds several values. Send text or a number.");
    }
    return json.hasToken(JsonToken.VALUE_NULL) ? null : Rejections.checkName(json.getText());
  }
}
