package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import dev.prone.support.Spelling;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a configuration, which knows its place so that every error can name it. Its type is
 * what its reader asks for, so a channel called "no" stays text and 1e-3 is a number.
 *
 * @param path such as streams[0].trial
 * @param source the file and line that a node came from; empty if it has none
 */
public record Setting(JsonNode node, String path, Function<JsonNode, String> source) {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d[\\d_]*+\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
  private static final int QUOTED = 80;

  static Setting of(JsonNode node) {
    return new Setting(node, "", any -> "");
  }

  /** Whether it is left out, or left empty. */
  public boolean isAbsent() {
    return node.isMissingNode() || node.isNull();
  }

  /** What the reader makes of it, or null if it is absent. */
  public <T> @Nullable T map(Function<Setting, T> reader) {
    return isAbsent() ? null : reader.apply(this);
  }

  /** What the reader makes of it, or the usual value if it is absent. */
  public <T> T or(T usual, Function<Setting, T> reader) {
    return isAbsent() ? usual : reader.apply(this);
  }

  /** What a parser of the JDK's makes of its text. */
  public <T> T parsed(Function<String, T> parser, String wanted) {
    String text = text();
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw expected(wanted);
    }
  }

  public ZoneId zone() {
    return parsed(ZoneId::of, "a zone such as Europe/Rome, or an offset such as +05:30");
  }

  /** Whether it is one of these words, in any case. */
  public boolean is(String... words) {
    return node.isValueNode() && List.of(words).contains(node.asText().toLowerCase(Locale.ROOT));
  }

  /** The value under the first of these spellings, which may be absent; two are refused. */
  public Setting get(String key, String... otherSpellings) {
    String used = key;
    for (String other : otherSpellings) {
      if (node.has(other)) {
        if (node.has(used)) {
          throw fault("'" + used + "' and '" + other + "' mean the same; keep one");
        }
        used = other;
      }
    }
    return new Setting(node.path(used), path.isEmpty() ? used : path + "." + used, source);
  }

  /** As {@link #get}, for a value that must be given. */
  Setting require(String example, String key, String... otherSpellings) {
    Setting value = get(key, otherSpellings);
    if (value.isAbsent()) {
      throw fault("'" + key + "' is missing; add it, as in '" + key + ": " + example + "'");
    }
    return value;
  }

  /** A mapping's values by key. A key that is not known is refused. */
  public Map<String, Setting> fields(Collection<String> known) {
    if (!node.isObject() && !isAbsent()) {
      throw expected("'key: value' pairs, with keys among " + String.join(", ", known));
    }
    Map<String, Setting> fields = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : node.properties()) {
      if (!known.contains(field.getKey())) {
        throw get(field.getKey()).unknown("key", field.getKey(), known);
      }
      fields.put(field.getKey(), get(field.getKey()));
    }
    return fields;
  }

  /** Refuses all but a mapping with no other keys than these. */
  void requireMapping(String wanted, String... keys) {
    if (!node.isObject()) {
      throw expected(wanted);
    }
    fields(List.of(keys));
  }

  /** A mapping's values by name or pattern, in the order given. One left empty is left out. */
  <T> Map<String, T> byChannel(String wanted, Function<Setting, T> reader) {
    if (!node.isObject()) {
      throw expected(wanted);
    }
    Map<String, T> read = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : node.properties()) {
      Setting value = get(entry.getKey());
      if (!value.isAbsent()) {
        read.put(entry.getKey(), value.make(() -> reader.apply(value)));
      }
    }
    return read;
  }

  /** A list's items. A lone value is a list of one. */
  public List<Setting> items() {
    if (!node.isArray()) {
      return isAbsent() ? List.of() : List.of(this);
    }
    return IntStream.range(0, node.size())
        .mapToObj(i -> new Setting(node.get(i), path + "[" + i + "]", source))
        .toList();
  }

  public String text() {
    if (!node.isValueNode() || node.isNull()) {
      throw expected("text, in quotes if it holds symbols");
    }
    return node.asText();
  }

  public <T> List<T> each(Function<Setting, T> reader) {
    return items().stream().map(reader).toList();
  }

  public List<String> texts() {
    return each(Setting::text);
  }

  /** One of the known words, in lower case. */
  String word(String kind, Collection<String> known) {
    String word = text().toLowerCase(Locale.ROOT);
    if (!known.contains(word)) {
      throw unknown(kind, text(), known);
    }
    return word;
  }

  /** The constant that it names. */
  <E extends Enum<E>> E choice(String kind, Class<E> type) {
    List<String> words =
        Stream.of(type.getEnumConstants())
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList();
    return type.getEnumConstants()[words.indexOf(word(kind, words))];
  }

  /** False when absent. */
  boolean flag() {
    if (!isAbsent() && !is("true", "yes", "on", "false", "no", "off")) {
      throw expected("true or false");
    }
    return is("true", "yes", "on");
  }

  double number() {
    return numberFrom(-Double.MAX_VALUE, "a finite number");
  }

  double numberFrom(double least, String wanted) {
    double value = node.isNumber() ? node.doubleValue() : Double.NaN;
    if (node.isTextual() && DECIMAL.matcher(node.asText()).matches()) {
      value = Double.parseDouble(node.asText().replace("_", ""));
    }
    if (!Double.isFinite(value) || value < least) {
      throw expected(wanted);
    }
    return value;
  }

  double notNegative() {
    return numberFrom(0, "a number of 0 or more");
  }

  double positive(String wanted) {
    return numberFrom(Double.MIN_VALUE, wanted);
  }

  int whole() {
    return wholeFrom(Integer.MIN_VALUE, "a whole number");
  }

  int wholeFrom(int least, String wanted) {
    double value = numberFrom(least, wanted);
    if (value != (int) value) {
      throw expected(value > Integer.MAX_VALUE ? "at most " + Integer.MAX_VALUE : wanted);
    }
    return (int) value;
  }

  /** This mapping's entries, and after them those of the other for further names. */
  Setting over(Setting below) {
    if (!node.isObject() || !below.node.isObject()) {
      return this;
    }
    ObjectNode merged = Json.object().setAll((ObjectNode) node);
    below.node.forEachEntry(merged::putIfAbsent);
    return new Setting(merged, path, part -> source.apply(part.equals(merged) ? node : part));
  }

  /** Makes something of this value. If that is refused, the refusal names this place. */
  <T> T make(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (PlacedException e) {
      throw e;
    } catch (BadInputException e) {
      throw fault(String.valueOf(e.getMessage()));
    }
  }

  public BadInputException expected(String wanted) {
    String given =
        node.isValueNode() ? "'" + shortened(node.asText()) + "'" : shortened(node.toString());
    return fault((isAbsent() ? "nothing" : given) + " will not do; give " + wanted);
  }

  public BadInputException fault(String problem) {
    String line = source.apply(node);
    String place =
        line.isEmpty() || path.isEmpty() ? line + path : line + ", at " + shortened(path);
    return new PlacedException(place.isEmpty() ? problem : place + ": " + problem);
  }

  private BadInputException unknown(String kind, String word, Collection<String> known) {
    return fault(
        String.format(
            "unknown %s '%s'; did you mean '%s'? (Known here: %s.)",
            kind,
            shortened(word),
            Spelling.nearest(word, known).orElseThrow(),
            String.join(", ", known)));
  }

  private static String shortened(String text) {
    return text.length() > QUOTED ? text.substring(0, QUOTED) + "…" : text;
  }

  /** A refusal whose message names its place already. */
  private static final class PlacedException extends BadInputException {
    private static final long serialVersionUID = 1;

    PlacedException(String message) {
      super(message);
    }
  }
}
