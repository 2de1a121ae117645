package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.config.Setting;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says where JSON of one shape keeps its stream, its time and its values.
 *
 * @param signs what a record must have to fit
 * @param itemSigns what its first item, or the record around that, must have
 * @param stream null if the rule does not say, and empty if it says that there is none
 * @param time likewise
 * @param otherTime serves where neither {@code time} nor the values give one
 * @param written its keys and values in YAML
 */
record RecordRule(
    List<JsonPointer> signs,
    List<JsonPointer> itemSigns,
    @Nullable JsonPointer each,
    @Nullable List<JsonPointer> stream,
    @Nullable List<JsonPointer> time,
    @Nullable JsonPointer otherTime,
    @Nullable DateTimeFormatter timeFormat,
    ZoneId zone,
    @Nullable JsonPointer channel,
    @Nullable JsonPointer values,
    List<JsonPointer> ignore,
    Input.Naming naming,
    Map<String, String> written) {
  private static final List<String> KEYS =
      List.of(
          "when",
          "each",
          "stream",
          "time",
          "other-time",
          "time-format",
          "zone",
          "channel",
          "values",
          "ignore");

  static RecordRule read(Setting entry, Input.Naming naming) {
    Map<String, String> written = new LinkedHashMap<>();
    entry.fields(KEYS).forEach((key, value) -> written.put(key, yaml(value)));
    List<JsonPointer> when = entry.get("when").each(RecordRule::pointer);
    List<JsonPointer> each = entry.get("each").each(RecordRule::pointer);
    List<JsonPointer> places =
        Stream.of("values", "channel", "time", "stream")
            .map(entry::get)
            .filter(place -> !place.is("none"))
            .flatMap(place -> place.each(RecordRule::pointer).stream())
            .toList();
    RecordRule rule =
        new RecordRule(
            !when.isEmpty() ? when : each.isEmpty() ? places : each,
            when.isEmpty() && !each.isEmpty() ? places : List.of(),
            entry.get("each").map(RecordRule::pointer),
            entry.get("stream").map(RecordRule::pointersOrNone),
            entry.get("time").map(RecordRule::pointersOrNone),
            entry.get("other-time").map(RecordRule::pointer),
            entry.get("time-format").map(RecordRule::formatter),
            entry.get("zone").or(ZoneOffset.UTC, Setting::zone),
            entry.get("channel").map(RecordRule::pointer),
            entry.get("values").map(RecordRule::pointer),
            entry.get("ignore").each(RecordRule::pointer),
            naming,
            written);
    if (rule.signs().isEmpty()) {
      throw entry.fault(
          "the rule points to nothing; write one such as {stream: /device/id, time: /at}");
    } else if (rule.channel != null && rule.values == null) {
      throw entry.fault("'channel' needs 'values', the value that it names");
    } else if (rule.time == null && (written.containsKey("zone") || rule.timeFormat != null)) {
      throw entry.fault("'zone' and 'time-format' need 'time'; add it, as in 'time: /at'");
    }
    return rule;
  }

  private static String yaml(Setting value) {
    String items = value.texts().stream().map(RuleAdvice::yaml).collect(Collectors.joining(", "));
    return value.node().isArray() ? "[" + items + "]" : items;
  }

  private static JsonPointer pointer(Setting value) {
    if (!value.text().startsWith("/")) {
      throw value.expected("a JSON Pointer, which has a slash before each key, such as /device/id");
    }
    return JsonPointer.compile(value.text());
  }

  private static List<JsonPointer> pointersOrNone(Setting value) {
    return value.is("none") ? List.of() : value.each(RecordRule::pointer);
  }

  private static DateTimeFormatter formatter(Setting pattern) {
    return pattern.parsed(TimeSpellings::formatter, "a pattern such as \"dd.MM.yyyy HH:mm\"");
  }

  boolean findsTime() {
    return time != null && !time.isEmpty();
  }

  boolean fits(JsonNode record) {
    for (JsonPointer sign : signs) {
      if (record.at(sign).isMissingNode()) {
        return false;
      }
    }
    JsonNode first = items(record).stream().findFirst().orElse(record);
    return itemSigns.stream().noneMatch(place -> find(place, first, record).isMissingNode());
  }

  /** The objects that each hold a reading. */
  List<JsonNode> items(JsonNode record) {
    JsonNode found = each == null ? record : record.at(each);
    return (found.isArray() ? found.valueStream() : Stream.of(found))
        .filter(JsonNode::isObject)
        .toList();
  }

  /** Looks in the item first, and then in the record around it. */
  static JsonNode find(JsonPointer place, JsonNode item, JsonNode record) {
    JsonNode found = item.at(place);
    return found.isMissingNode() ? record.at(place) : found;
  }
}
