package dev.prone.format.input;

import dev.prone.format.input.Hints.Hint;
import dev.prone.format.output.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Words an unread field, with the rule that would settle it.
 *
 * @param clock the time of day, where it stands apart from the date
 * @param channels as the record was read
 * @param base the rule that read it, if one did
 */
record RuleAdvice(
    @Nullable Hint date,
    @Nullable Hint clock,
    @Nullable Hint device,
    List<String> channels,
    @Nullable RecordRule base) {
  /** What stands before the rule in all advice. */
  static final String RULE = ": records: [{";

  private static final int LONGEST_POINTER = 200;
  private static final Pattern IN_ARRAY = Pattern.compile("(.+)/\\d+(/[^/]*)");

  String message() {
    Map<String, String> rule = new LinkedHashMap<>(base == null ? Map.of() : base.written());
    List<String> missed = new ArrayList<>();
    String each =
        base == null && date != null && date.pointer().contains("/0/")
            ? holder(date.pointer().split("/0/", 2)[0])
            : "";
    if (!each.isEmpty()) {
      rule.put("each", yaml(each));
    }
    if (device != null) {
      missed.add("its device at " + seen(device));
      rule.put("stream", within(each, device));
    }
    if (date != null) {
      missed.add(0, "its time at " + seen(date));
      rule.put(
          "time",
          clock == null
              ? within(each, date)
              : "[%s, %s]".formatted(within(each, date), within(each, clock)));
      String text = date.text() + (clock == null ? "" : " " + clock.text());
      if (Times.dated(text) == null) {
        rule.put(
            "time-format",
            Json.quoted(TimeSpellings.patternOf(text).orElse("dd.MM.yyyy HH:mm:ss")));
      }
    }
    // A channel's name does not show that it stood in a payload.
    if (base == null && each.isEmpty() && hints().noneMatch(hint -> hint.startsWith("/payload/"))) {
      readings()
          .findFirst()
          .map(first -> holder("/" + first.split("\\.", 2)[0]))
          .filter(object -> object.matches("/[^/~]+"))
          .ifPresent(object -> rule.put("values", yaml(object)));
    }
    return "The record seems to hold %s, which %s not understood. Add this to the configuration%s%s%s}]"
        .formatted(
            String.join(" and ", missed),
            missed.size() > 1 ? "were" : "was",
            rule.containsKey("time-format") ? ", and check the order of day and month" : "",
            RULE,
            rule.entrySet().stream()
                .map(field -> field.getKey() + ": " + field.getValue())
                .collect(Collectors.joining(", ")));
  }

  /** For a record whose one key holds the values of all the quantities that it names. */
  static String ofQuantity(Hint quantity, String valueKey) {
    Matcher item = IN_ARRAY.matcher(quantity.pointer());
    String each = item.matches() ? "each: " + yaml(item.group(1)) + ", " : "";
    String channel = each.isEmpty() ? quantity.pointer() : item.group(2);
    String values = channel.substring(0, channel.lastIndexOf('/') + 1) + valueKey;
    return ("The record seems to name what it measures at %s, which was not understood. Add this to"
            + " the configuration, with 'stream' in place of 'channel' if records have no key or"
            + " separate ones share a time%s%schannel: %s, values: %s}]")
        .formatted(seen(quantity), RULE, each, yaml(channel), yaml(values));
  }

  private static String seen(Hint hint) {
    return yaml(hint.pointer()) + " (" + Rejections.quote(hint.text()) + ")";
  }

  private Stream<String> hints() {
    return Stream.of(date, device).filter(Objects::nonNull).map(Hint::pointer);
  }

  /** The channels, less a time or a device that was taken for one. */
  private Stream<String> readings() {
    return channels.stream().filter(name -> hints().noneMatch(hint -> dotted(hint).equals(name)));
  }

  /** The pointer if all the readings lie under it, or else nothing. */
  private String holder(String pointer) {
    return !pointer.isEmpty() && readings().allMatch(name -> name.startsWith(dotted(pointer) + "."))
        ? pointer
        : "";
  }

  private static String dotted(String pointer) {
    return pointer.substring(1).replace('/', '.');
  }

  /** From the first item of the array, if it lies there. */
  private static String within(String each, Hint hint) {
    boolean inItem = !each.isEmpty() && hint.pointer().startsWith(each + "/0/");
    return yaml(hint.pointer().substring(inItem ? each.length() + 2 : 0));
  }

  static String yaml(String text) {
    String start = text.substring(0, Math.min(text.length(), LONGEST_POINTER));
    return start.matches("[\\w/~.-]+") ? start : Json.quoted(start);
  }
}
