package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.support.Limits;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of an object that look like its time, its device, or the name of what it measures. */
final class Hints {
  /** What stands under these is neither. */
  private static final Set<String> UNDERSTOOD =
      Set.of("schema", "tags", "plan", "trajectory", "stream");

  private static final Set<String> VALUE_KEYS = Set.of("value", "Value", "val", "v", "reading");

  /** A value, and the JSON Pointer to it. */
  record Hint(String pointer, String text) {}

  private @Nullable Hint date;
  private @Nullable Hint clock;
  private @Nullable Hint device;
  private @Nullable Hint quantity;

  /** Adds those of the object at this pointer. */
  Hints search(JsonNode object, String pointer) {
    object.forEachEntry(
        (key, value) -> {
          if (key.equals("payload") && value.isObject()) {
            search(value, pointer + "/payload");
          } else if (!UNDERSTOOD.contains(key)) {
            search(value, pointer, "", key);
          }
        });
    return this;
  }

  private void search(JsonNode value, String outer, String outerKey, String key) {
    if (value.isContainerNode() && outer.length() + key.length() <= Limits.NAME_LENGTH) {
      String pointer = pointer(outer, key);
      value.forEachEntry((name, inner) -> search(inner, pointer, key, name));
      for (int i = 0; value.isArray() && i < value.size(); i++) {
        if (!value.get(i).isNumber()) {
          search(value.get(i), pointer, "", Integer.toString(i));
        }
      }
    } else if (value.isTextual()
        || value.isIntegralNumber()
        || value.asDouble() >= Times.FIRST_EPOCH) {
      consider(value.asText(), outer, outerKey, key);
    }
  }

  private void consider(String text, String outer, String outerKey, String key) {
    KeyRole role = KeyRole.of(key);
    boolean word = JsonValues.isText(text, true);
    boolean name = !text.isEmpty() && text.length() <= Limits.NAME_LENGTH;
    Supplier<Hint> here = () -> new Hint(pointer(outer, key), text);
    if (role == KeyRole.DEVICE_ID
        || (role == KeyRole.DEVICE && word)
        || (role == KeyRole.ID && KeyRole.of(outerKey) == KeyRole.DEVICE)) {
      // A number among the values has been called a channel.
      device = device == null && name && (word || !outerKey.equals("values")) ? here.get() : device;
    } else if (word && outerKey.isEmpty() && (role == KeyRole.QUANTITY || key.equals("name"))) {
      quantity = quantity == null && name ? here.get() : quantity;
    } else if (role.suggestsTime() && TimeSpellings.isClock(text)) {
      clock = clock == null ? here.get() : clock;
    } else if (word
        ? role != KeyRole.OTHER_TIME && TimeSpellings.isDate(text, role.suggestsTime())
        : role.suggestsTime() && Times.isRecentEpoch(Numbers.parse(text))) {
      // The first, unless a later one tells the time of day too.
      boolean better =
          date == null
              || (TimeSpellings.isDayAlone(date.text()) && !TimeSpellings.isDayAlone(text));
      date = better ? here.get() : date;
    }
  }

  static String pointer(String outer, String key) {
    return outer + "/" + key.replace("~", "~0").replace("/", "~1");
  }

  void deviceUnlessKnown(@Nullable Hint hint) {
    device = device == null ? hint : device;
  }

  boolean hasClock() {
    return clock != null;
  }

  /**
   * What the object was read without, if anything.
   *
   * @param rule the one that read it, or null
   */
  @Nullable UnreadField unread(
      boolean lacksTime, boolean lacksStream, List<String> channels, @Nullable RecordRule rule) {
    Hint day = lacksTime ? date : null;
    Hint hour = day != null && TimeSpellings.isDayAlone(day.text()) ? clock : null;
    Hint name = lacksStream ? device : null;
    return day == null && name == null
        ? null
        : new UnreadField(
            day != null,
            name == null ? null : name.text(),
            new RuleAdvice(day, hour, name, channels, rule)::message);
  }

  /** For a record such as {@code {"tag": "flow", "v": 3.1}}, whose one key holds all quantities. */
  @Nullable UnreadField unreadQuantity(List<String> channels) {
    Hint named = device == null ? quantity : null;
    return named == null
        ? null
        : channels.stream()
            .filter(VALUE_KEYS::contains)
            .findFirst()
            .map(
                key ->
                    new UnreadField(false, named.text(), () -> RuleAdvice.ofQuantity(named, key)))
            .orElse(null);
  }
}
