package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Time;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads a SenML pack (RFC 8428): a reading for each base name and time. */
final class SenMl {
  private static final Set<String> LABELS =
      Set.of("bn", "bt", "bu", "bv", "bs", "bver", "n", "u", "v", "vs", "vb", "vd", "s", "t", "ut");

  /** Smaller times are counted from now. */
  private static final double FIRST_ABSOLUTE = 1 << 28;

  private static final double LAST_TIME = 1e20;
  private static final int VERSION = 10;

  private record Moment(BigDecimal time, String device) {}

  /** The base fields, each of which holds until a later record replaces it. */
  private final Map<String, JsonNode> bases = new TreeMap<>();

  private final Map<Moment, List<Map.Entry<String, Double>>> moments =
      new TreeMap<>(Comparator.comparing(Moment::time).thenComparing(Moment::device));

  private SenMl() {}

  /** Whether this can be the first record of a pack. */
  static boolean opens(JsonNode first) {
    if (first.path("bn").isTextual()) {
      return true;
    }
    boolean onlyLabels = first.propertyStream().allMatch(field -> LABELS.contains(field.getKey()));
    return first.path("n").isTextual() && (onlyLabels || first.path("bt").isNumber());
  }

  static List<Input> read(JsonNode pack, JsonContext context) {
    SenMl reader = new SenMl();
    pack.forEach(reader::add);
    List<Input> inputs = new ArrayList<>();
    reader.moments.forEach(
        (moment, measurements) -> {
          measurements.forEach(each -> context.values.add(each.getKey(), each.getValue()));
          Reading reading = context.values.take().at(time(moment.time(), context.arrival));
          inputs.add(new Input(moment.device().isEmpty() ? null : moment.device(), reading));
        });
    return inputs;
  }

  private void add(JsonNode record) {
    for (Map.Entry<String, JsonNode> field : record.properties()) {
      String label = field.getKey();
      if (label.endsWith("_")) {
        throw Rejections.malformed(
            "The SenML field %s must be understood, and is not. Send the pack without it."
                .formatted(Rejections.quote(label)));
      } else if (label.equals("bver") && number(field.getValue(), label) > VERSION) {
        throw Rejections.malformed(
            "The SenML pack is of version %s. Send one of version %s."
                .formatted(field.getValue().asInt(), VERSION));
      } else if (label.startsWith("b")) {
        bases.put(label, field.getValue());
      }
    }
    String channel = record.path("n").asText("");
    if (channel.isEmpty()) {
      // The base name is then the whole name, and only units tell its measurements apart.
      channel = record.path("u").asText(base("bu", "value"));
    }
    if (record.hasNonNull("v")) {
      measure(record, channel, number(record.get("v"), "v") + number(bases.get("bv"), "bv"));
    } else if (record.path("vb").isBoolean()) {
      measure(record, channel, record.get("vb").asInt());
    } else if (record.has("vs")) {
      measure(record, channel, StateWords.parse(record.get("vs").asText()));
    }
    if (record.hasNonNull("s")) {
      double sum = number(record.get("s"), "s") + number(bases.get("bs"), "bs");
      measure(record, channel + ".sum", sum);
    }
  }

  private void measure(JsonNode record, String channel, double value) {
    if (!Double.isNaN(value)) {
      BigDecimal time =
          seconds(bases.get("bt")).add(seconds(record.get("t")), MathContext.DECIMAL128);
      String name = Rejections.checkName(base("bn", ""));
      moments
          .computeIfAbsent(
              new Moment(time, name.replaceFirst("[:/._-]$", "")), m -> new ArrayList<>())
          .add(Map.entry(channel, JsonValues.finite(channel, value)));
    }
  }

  private String base(String label, String otherwise) {
    JsonNode base = bases.get(label);
    return base == null ? otherwise : base.asText(otherwise);
  }

  private static double number(@Nullable JsonNode value, String label) {
    if (value == null) {
      return 0;
    }
    double number = Numbers.quoted(label, value.asText());
    if (Double.isNaN(number)) {
      throw Rejections.malformed(
          "The SenML field '%s' holds %s. Send a number there."
              .formatted(label, Rejections.quote(value.toString())));
    }
    return number;
  }

  private static BigDecimal seconds(@Nullable JsonNode time) {
    double seconds = time == null ? 0 : Numbers.parse(time.asText());
    if (time != null && !(Math.abs(seconds) < LAST_TIME && time.asText().length() < 100)) {
      throw Times.bad(time.asText());
    }
    return time == null || seconds == 0 ? BigDecimal.ZERO : new BigDecimal(time.asText());
  }

  /** A time that is counted from now is known only where the moment of arrival is. */
  private static @Nullable Time time(BigDecimal seconds, @Nullable Instant arrival) {
    if (seconds.doubleValue() >= Times.FIRST_EPOCH) {
      return Times.parse(seconds.toString());
    }
    Instant origin = seconds.doubleValue() >= FIRST_ABSOLUTE ? Instant.EPOCH : arrival;
    long micros = Math.round(seconds.doubleValue() * 1e6);
    return origin == null
        ? null
        : new Time.Dated(
            origin.plusSeconds(micros / 1_000_000).plusNanos(micros % 1_000_000 * 1000));
  }
}
