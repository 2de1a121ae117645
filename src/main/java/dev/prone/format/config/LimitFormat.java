package dev.prone.format.config;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.ChannelLimit;
import dev.prone.forecast.shared.LimitStatus;
import dev.prone.support.Internal;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Limits to and from JSON, in the words of the configuration file. */
@Internal
public final class LimitFormat {
  private static final String EXAMPLE = "{above: 95, below: 10}";

  private LimitFormat() {}

  public static ObjectNode write(ChannelLimit limit) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (Double.isFinite(limit.above())) {
      json.put("above", limit.above());
    }
    return Double.isFinite(limit.below()) ? json.put("below", limit.below()) : json;
  }

  static Map<String, ChannelLimit> read(Setting limits) {
    return limits.byChannel(
        "channels with their limits, as in {level: " + EXAMPLE + "}", LimitFormat::limit);
  }

  private static ChannelLimit limit(Setting limit) {
    if (!limit.node().isObject()) {
      throw limit.path().matches(".*\\.(above|below)")
          ? limit.fault("name the channel first, as in {level: " + EXAMPLE + "}")
          : limit.expected("limits such as " + EXAMPLE + ", or one of the two");
    }
    limit.fields(List.of("above", "below"));
    Setting above = limit.get("above");
    Setting below = limit.get("below");
    return new ChannelLimit(
        above.isAbsent() ? Double.POSITIVE_INFINITY : above.number(),
        below.isAbsent() ? Double.NEGATIVE_INFINITY : below.number());
  }

  /** Writes the fields that say which limit it is. */
  public static void name(JsonGenerator json, LimitStatus status) throws IOException {
    json.writeStringField("channel", status.channel());
    json.writeStringField("side", status.side());
    json.writeNumberField("limit", status.limit());
  }
}
