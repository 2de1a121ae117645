package dev.prone.format.config;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.AlertRule;
import dev.prone.forecast.ChannelKind;
import dev.prone.forecast.ChannelLimit;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import java.util.List;
import java.util.Locale;

/** What is set for one channel, to and from the words of the configuration file. */
final class ChannelSettings {
  static final String KINDS = "channels with their kinds, as in {energy: counter, wind: angle}";
  static final String LIMITS = "channels with their limits, as in {level: {above: 95, below: 10}}";
  static final String RULES =
      "channels with their rules, as in {cpu: {min-change: 5, direction: up}}";

  private static final String BOUNDS = "bounds such as {min: 0, max: 100}";
  private static final List<ChannelKind> USUAL =
      List.of(ChannelKind.PLAIN, ChannelKind.COUNTER, ChannelKind.ANGLE, ChannelKind.STATE);

  private ChannelSettings() {}

  static ChannelKind kind(Setting kind) {
    if (kind.node().isArray() || kind.is("bounded")) {
      throw kind.expected("counter, angle, state, plain, or " + BOUNDS);
    } else if (kind.node().isObject()) {
      kind.fields(List.of("min", "max", "type"));
    }
    Setting word = kind.node().isObject() ? kind.get("type") : kind;
    boolean unbounded = kind.get("min").isAbsent() && kind.get("max").isAbsent();
    if (unbounded && word.isAbsent()) {
      throw kind.expected(BOUNDS + ", or one of the two");
    }
    ChannelKind.Type type =
        word.or(ChannelKind.Type.BOUNDED, given -> given.choice("kind", ChannelKind.Type.class));
    double min = kind.get("min").or(NEGATIVE_INFINITY, Setting::number);
    double max = kind.get("max").or(POSITIVE_INFINITY, Setting::number);
    return USUAL.stream()
        .filter(usual -> unbounded && usual.type() == type)
        .findFirst()
        .orElseGet(() -> new ChannelKind(type, min, max));
  }

  /** Refuses bounds on a kind that takes none, since they would seem to hold and would not. */
  static void checkBounds(String name, ChannelKind kind) {
    if (kind.type() != ChannelKind.Type.BOUNDED
        && kind.type() != ChannelKind.Type.ANGLE
        && !USUAL.contains(kind)) {
      throw new BadInputException(
          "'%s' is of the kind %s, which takes no min or max; remove them, or the type"
              .formatted(name, kind.type().label()));
    }
  }

  static ChannelLimit limit(Setting limit) {
    if (!limit.node().isObject() && limit.path().matches(".*\\.(above|below)")) {
      throw limit.fault("name the channel first; give " + LIMITS);
    }
    limit.requireMapping(
        "limits such as {above: 95, below: 10}, or one of the two", "above", "below");
    return new ChannelLimit(
        limit.get("above").or(POSITIVE_INFINITY, Setting::number),
        limit.get("below").or(NEGATIVE_INFINITY, Setting::number));
  }

  static ObjectNode write(ChannelLimit limit) {
    return Json.putFinite(
        Json.putFinite(Json.object(), "above", limit.above()), "below", limit.below());
  }

  static AlertRule rule(Setting rule) {
    rule.requireMapping(RULES, "min-change", "direction");
    return new AlertRule(
        rule.get("min-change").or(Double.NaN, Setting::notNegative),
        rule.get("direction")
            .or(
                AlertRule.Direction.BOTH,
                side -> side.choice("direction", AlertRule.Direction.class)));
  }

  static ObjectNode write(AlertRule rule) {
    return Json.putFinite(Json.object(), "min-change", rule.minChange())
        .put("direction", rule.direction().name().toLowerCase(Locale.ROOT));
  }
}
