package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Time;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an object's own keys say of it, apart from its values: its stream and its time. */
final class Heading {
  /** These mean nothing but a time. */
  private static final Set<String> TIME_KEYS =
      Set.of("time", "timestamp", "@timestamp", "Time", "Timestamp");

  /** These may also name a channel. */
  private static final Set<String> LIKELY_KEYS =
      Set.of("ts", "datetime", "dateTime", "DateTime", "date_time");

  private static final double FIRST_MILLISECONDS = 1e11;

  private final @Nullable String stream;
  private @Nullable Time time;
  private @Nullable RejectedException badTime;

  /**
   * Takes the keys that it reads out of {@code fields}.
   *
   * @param timeWanted false if a rule says where the time is
   */
  Heading(ObjectNode fields, ConnectSchema schema, JsonContext context, boolean timeWanted) {
    String timeKey = context.keys.timeKey();
    JsonNode given = timeKey == null ? null : fields.remove(timeKey);
    stream = takeStream(fields, context.keys.streamKey());
    boolean sought = timeWanted && timeKey == null;
    Time likely = null;
    for (var all = fields.properties().iterator(); all.hasNext(); ) {
      Map.Entry<String, JsonNode> field = all.next();
      String key = field.getKey();
      JsonNode value = field.getValue();
      Time date = sought && LIKELY_KEYS.contains(key) ? Times.dated(value.asText()) : null;
      if (key.equals("time")
          || schema.timestamps().contains(key)
          || (TIME_KEYS.contains(key) && value.isValueNode())) {
        given = sought && !value.isNull() && (given == null || key.equals("time")) ? value : given;
        all.remove();
      } else if (date != null) {
        likely = date;
        all.remove();
      }
    }
    try {
      time = given == null || given.isNull() ? likely : JsonValues.time(given);
    } catch (RejectedException e) {
      badTime = e;
    }
    if (sought && given == null && likely == null) {
      guessTime(fields, context);
    }
  }

  private static @Nullable String takeStream(ObjectNode fields, @Nullable String key) {
    String named = key == null ? null : JsonValues.name(key, fields.remove(key));
    JsonNode usual = fields.path("stream");
    if (usual.isTextual() || usual.isNull()) {
      fields.remove("stream");
      return key != null || usual.asText().isEmpty() ? named : JsonValues.name("stream", usual);
    }
    return named;
  }

  /** The first date under a name that says so, unless a later one tells the time of day too. */
  private void guessTime(ObjectNode fields, JsonContext context) {
    String best = null;
    boolean dayAlone = true;
    for (Map.Entry<String, JsonNode> field : fields.properties()) {
      String text = field.getValue().asText();
      Time date =
          dayAlone && KeyRole.of(field.getKey()) == KeyRole.TIME
              ? date(field.getKey(), text)
              : null;
      if (date != null && (best == null || !TimeSpellings.isDayAlone(text))) {
        best = field.getKey();
        dayAlone = TimeSpellings.isDayAlone(text);
        time = date;
      }
    }
    if (best == null || (dayAlone && new Hints().search(fields, "").hasClock())) {
      time = null;
    } else {
      fields.remove(best);
      context.guessedTimeKey = best;
    }
  }

  private static @Nullable Time date(String key, String text) {
    double count = Numbers.parse(text);
    // Milliseconds since a device started pass 1e9 within two weeks.
    boolean uptime = count < FIRST_MILLISECONDS && FieldNames.words(key).matches(".* (m|u|µ|n)s");
    return Double.isNaN(count) || (Times.isRecentEpoch(count) && !uptime)
        ? Times.dated(text)
        : null;
  }

  @Nullable String stream() {
    return stream;
  }

  boolean lacksTime() {
    return time == null;
  }

  /** Apart from reading it, so that the rule that would read the time can be found in between. */
  void requireReadable() {
    if (badTime != null) {
      throw badTime;
    }
  }

  @Nullable Time time() {
    requireReadable();
    return time;
  }
}
