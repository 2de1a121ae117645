package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Maintenance;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.Time;
import dev.prone.format.input.Times;
import dev.prone.format.output.Json;
import dev.prone.support.Glob;
import dev.prone.support.Internal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;

/** A window of maintenance as it is declared, in a file or through the API. */
@Internal
public record MaintenanceWindow(
    List<String> match, List<Pattern> patterns, Maintenance time, String reason) {
  private static final int MAX_REASON = 500;

  /** From JSON with the keys of the configuration file. */
  public static MaintenanceWindow read(JsonNode json) {
    return read(Setting.of(json), ZoneOffset.UTC);
  }

  /** A time with no offset is in this zone. */
  static MaintenanceWindow read(Setting window, ZoneId zone) {
    window.fields(List.of("match", "from", "to", "reason"));
    String reason = window.get("reason").or("", Setting::text);
    if (reason.length() > MAX_REASON) {
      throw window.get("reason").expected("at most " + MAX_REASON + " characters");
    }
    List<String> match = ConfigurationReader.patterns(window);
    return new MaintenanceWindow(
        match, match.stream().map(Glob::compile).toList(), time(window, zone), reason);
  }

  static Maintenance time(Setting window, ZoneId zone) {
    Instant from = instant(window.require("2026-03-02T22:00Z", "from"), zone);
    Instant to = instant(window.require("2026-03-02T23:00Z", "to"), zone);
    return window.make(() -> new Maintenance(from, to));
  }

  private static Instant instant(Setting time, ZoneId zone) {
    try {
      if (Times.parse(time.text(), zone) instanceof Time.Dated dated) {
        return dated.instant();
      }
    } catch (RejectedException noTime) {
      // Its message is worded for a reading.
    }
    throw time.expected("a date and time such as 2026-03-02T22:00Z");
  }

  public boolean covers(String stream) {
    return match.contains(stream)
        || patterns.stream().anyMatch(each -> each.matcher(stream).matches());
  }

  public ObjectNode json() {
    ObjectNode json =
        Json.object()
            .set("match", Json.mapper().valueToTree(match.size() == 1 ? match.get(0) : match));
    return json.put("from", time.from().toString())
        .put("to", time.to().toString())
        .put("reason", reason);
  }
}
