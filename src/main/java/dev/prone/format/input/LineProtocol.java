package dev.prone.format.input;

import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.support.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads InfluxDB line protocol: {@code measurement,tag=a field=1.5,count=2i 1772366400}. */
final class LineProtocol {
  private static final char END = '\n';

  private final String text;
  private final Values values;
  private int at;
  private int lineStart;

  private LineProtocol(String text, Values values) {
    this.text = text;
    this.values = values;
  }

  static List<Input> read(String text, Values workspace) {
    LineProtocol lines = new LineProtocol(text, workspace);
    List<Input> inputs = new ArrayList<>(1);
    while (lines.findLine()) {
      inputs.add(lines.line());
    }
    return inputs;
  }

  /** The id of a Telegraf metric's stream. The tags must be sorted. */
  static String series(String measurement, Map<String, String> tags) {
    StringBuilder id = new StringBuilder(measurement);
    tags.forEach((key, value) -> id.append(',').append(key).append('=').append(value));
    return Rejections.checkName(id.toString());
  }

  private boolean findLine() {
    while (at < text.length() && (peek() <= ' ' || peek() == '#')) {
      if (peek() == '#') {
        until("");
      }
      at++;
    }
    lineStart = at;
    return at < text.length();
  }

  private Input line() {
    String measurement = name(", ");
    Map<String, String> tags = new TreeMap<>();
    while (take(',')) {
      tags.put(key(), name(", "));
      if (tags.size() > Limits.NAME_LENGTH) {
        throw new RejectedException(
            Reason.TOO_LARGE, "A line has more tags than a stream's name can hold. Send fewer.");
      }
    }
    if (!take(' ')) {
      throw unreadable("it has no fields");
    }
    while (peek() == ' ') {
      at++;
    }

    do {
      field(key());
    } while (take(','));
    Reading reading = values.take().at(time());
    return new Input(series(measurement, tags), reading, Input.Naming.SERIES);
  }

  private String key() {
    String key = name("=, ");
    if (!take('=')) {
      throw unreadable(Rejections.quote(key) + " has no value");
    }
    return key;
  }

  private void field(String key) {
    if (take('"')) {
      skipText();
      return;
    }
    String word = until(", \r");
    double value =
        switch (word) {
          case "t", "T", "true", "True", "TRUE" -> 1;
          case "f", "F", "false", "False", "FALSE" -> 0;
          default -> {
            boolean whole = word.endsWith("i") || word.endsWith("u");
            yield Numbers.quoted(key, whole ? word.substring(0, word.length() - 1) : word);
          }
        };
    if (Double.isNaN(value)) {
      throw unreadable(Rejections.quote(word) + " is no number");
    }
    values.add(key, value);
  }

  /** The rest of a string field, which may span lines. */
  private void skipText() {
    while (at < text.length() && peek() != '"') {
      at += peek() == '\\' ? 2 : 1;
    }
    if (!take('"')) {
      throw unreadable("a quote is not closed");
    }
  }

  private @Nullable Time time() {
    String rest = until("").strip();
    return rest.isEmpty() ? null : Times.parse(rest);
  }

  private String name(String stops) {
    int start = at;
    String plain = until(stops);
    if (!plain.isEmpty() && plain.indexOf('\\') < 0) {
      return plain;
    }
    at = start;
    StringBuilder name = new StringBuilder();
    while (peek() != END && stops.indexOf(peek()) < 0) {
      char c = text.charAt(at++);
      name.append(c == '\\' && ", =\\\"".indexOf(peek()) >= 0 ? text.charAt(at++) : c);
    }
    if (name.isEmpty()) {
      throw unreadable("a name is empty");
    }
    return name.toString();
  }

  private String until(String stops) {
    int start = at;
    while (peek() != END && stops.indexOf(peek()) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : END;
  }

  private boolean take(char expected) {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }

  private RejectedException unreadable(String why) {
    at = lineStart;
    return new RejectedException(
        Reason.NOT_JSON,
        Rejections.quote(until(""))
            + " is not a JSON object, nor InfluxDB line protocol ("
            + why
            + "). Send a record such as {\"values\": {\"temp\": 61.2}}.");
  }
}
