package dev.prone.format.input;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Reading;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Time;
import dev.prone.format.output.Json;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one record by a rule that fits it. It takes the tree apart as it goes. */
final class RuleReader {
  private static final String ROW_ID = "/after/id";

  private final RecordRule rule;
  private final JsonNode record;
  private final ConnectSchema schema;
  private final JsonContext context;
  private final boolean isTable;

  /** Whether the time is looked for under the usual keys, or the one that the user names. */
  private final boolean timeWanted;

  // The record around the items is gone through once, however many they are.
  private @Nullable Heading outerHeading;
  private boolean outerSearched;

  RuleReader(RecordRule rule, JsonNode record, ConnectSchema schema, JsonContext context) {
    this.rule = rule;
    this.record = record;
    this.schema = schema;
    this.context = context;
    isTable = rule.naming() == Input.Naming.TABLE;
    timeWanted = rule.time() == null || context.keys.timeKey() != null;
  }

  List<Input> read() {
    List<JsonNode> items = rule.items(record);
    if (rule.each() != null) {
      remove(record, rule.each());
    }
    List<Input> inputs = new ArrayList<>();
    items.forEach(item -> readItem(item, inputs));
    if (inputs.isEmpty()) {
      context.emptyPlace = rule.values();
    }
    return inputs;
  }

  private void readItem(JsonNode item, List<Input> inputs) {
    String stream =
        context.keys.streamKey() != null ? null : text(rule.stream(), item, isTable ? "." : ",");
    String timeText = timeWanted ? null : text(rule.time(), item, " ");
    Time time = timeText == null ? null : time(timeText);
    // Rows that are updated, unlike those that are only added, each stand for a device.
    boolean update =
        isTable && item.path("op").asText().equals("u") && item.at(ROW_ID).isValueNode();
    Hints.Hint row = update ? new Hints.Hint(ROW_ID, item.at(ROW_ID).asText()) : null;
    rule.ignore().forEach(ignored -> remove(item, ignored));
    for (Input found : values(item)) {
      if (!SnapshotFormat.isEmpty(found.snapshot())) {
        Input named = stream == null ? found : new Input(stream, found.snapshot(), rule.naming());
        inputs.add(completed(named, item, time, row));
      }
    }
  }

  private List<Input> values(JsonNode item) {
    JsonPointer place = rule.values();
    JsonNode values = place == null ? item : item.at(place);
    String channel = rule.channel() == null ? null : text(List.of(rule.channel()), item, "");
    // What the user's own keys name must still be found.
    List<String> kept = Arrays.asList(context.keys.timeKey(), context.keys.streamKey());
    Stream.of(rule.stream(), rule.time())
        .filter(Objects::nonNull)
        .flatMap(List::stream)
        .filter(used -> !kept.contains(used.last().getMatchingProperty()))
        .forEach(used -> remove(item, used));
    if (place == null) {
      return JsonRecord.readRest(item, schema, timeWanted, context);
    } else if (values.isMissingNode()) {
      return List.of();
    }
    ObjectNode named =
        values instanceof ObjectNode object && channel == null
            ? Json.object().setAll(object)
            : Json.object()
                .set(
                    Objects.requireNonNullElse(channel, place.last().getMatchingProperty()),
                    values);
    return List.of(JsonRecord.readValues(named, schema, timeWanted, context));
  }

  /** Fills in what the values did not say, from the rule and then from the record's usual keys. */
  private Input completed(
      Input input, JsonNode item, @Nullable Time given, Hints.@Nullable Hint row) {
    Time time = given == null ? input.snapshot().time() : given;
    String stream = input.stream();
    boolean lacksTime = timeWanted && time == null && context.keys.timeKey() == null;
    if (lacksTime && rule.otherTime() != null) {
      String other = text(List.of(rule.otherTime()), item, "");
      time = other == null ? null : Times.parse(other);
    }
    if ((timeWanted && time == null) || stream == null) {
      for (Heading heading : headings(item, timeWanted && time == null)) {
        time = time == null && timeWanted ? heading.time() : time;
        stream = stream == null ? heading.stream() : stream;
      }
    }
    lacksTime &= time == null || rule.otherTime() != null;
    boolean lacksStream =
        context.keys.streamKey() == null && (isTable || (stream == null && rule.stream() == null));
    if (lacksTime || lacksStream) {
      Hints hints = hints(item);
      hints.deviceUnlessKnown(row);
      context.suspect(hints.unread(lacksTime, lacksStream, input.snapshot().channels(), rule));
    }
    return new Input(
        stream,
        input.snapshot() instanceof Reading own ? own.at(time) : input.snapshot(),
        input.naming());
  }

  /** The item's, and then that of the record around it. */
  private List<Heading> headings(JsonNode item, boolean seeksTime) {
    if (outerHeading == null && rule.each() != null) {
      outerHeading = heading(record, timeWanted);
    }
    return Stream.concat(Stream.of(heading(item, seeksTime)), Stream.ofNullable(outerHeading))
        .toList();
  }

  private Heading heading(JsonNode object, boolean seeksTime) {
    ObjectNode scalars =
        Json.object().<ObjectNode>setAll((ObjectNode) object).removeIf(JsonNode::isContainerNode);
    return new Heading(scalars, ConnectSchema.NONE, context, seeksTime);
  }

  private Hints hints(JsonNode item) {
    // Beside the values, a record with another time has only the times of its own handling.
    JsonPointer place = rule.otherTime() == null ? null : rule.values();
    Hints hints =
        place == null
            ? new Hints().search(item, "")
            : new Hints().search(item.at(place), place.toString());
    if (rule.each() != null && !outerSearched) {
      outerSearched = true;
      hints.search(record, "");
    }
    return hints;
  }

  private Time time(String text) {
    Time time = time(text, rule.zone());
    if (time instanceof Time.Dated dated && !rule.zone().getRules().isFixedOffset()) {
      ZonedDateTime local = dated.instant().atZone(rule.zone()).withLaterOffsetAtOverlap();
      // Read again, since a text with an offset of its own has only one meaning.
      Time later = local.toInstant().equals(dated.instant()) ? time : time(text, local.getOffset());
      context.localTimes.put(dated.instant(), ((Time.Dated) later).instant());
    }
    return time;
  }

  private Time time(String text, ZoneId zone) {
    if (rule.timeFormat() == null) {
      return Times.parse(text, zone);
    }
    Time time = TimeSpellings.parse(text, rule.timeFormat(), zone);
    if (time == null) {
      throw new RejectedException(
          Reason.BAD_TIME,
          "The time %s does not match the rule's time-format, %s. Write yyyy, MM, dd, HH, mm and ss for its parts."
              .formatted(Rejections.quote(text), rule.written().get("time-format")));
    }
    return time;
  }

  /** What stands at these places, joined; null if nothing does. */
  private @Nullable String text(@Nullable List<JsonPointer> places, JsonNode item, String between) {
    List<String> parts = new ArrayList<>(1);
    for (JsonPointer place : Objects.requireNonNullElse(places, List.<JsonPointer>of())) {
      JsonNode found = RecordRule.find(place, item, record);
      if (found.isContainerNode()) {
        throw Rejections.malformed(
            place + " holds several values. Point the rule at one of them: text or a number.");
      } else if (!found.isMissingNode() && !found.isNull() && !found.asText().isEmpty()) {
        parts.add(found.asText());
      }
    }
    return parts.isEmpty() ? null : Rejections.checkName(String.join(between, parts));
  }

  private static void remove(JsonNode tree, JsonPointer place) {
    if (tree.at(place.head()) instanceof ObjectNode parent) {
      parent.remove(place.last().getMatchingProperty());
    }
  }
}
