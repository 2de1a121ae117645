package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.management.HotSpotDiagnosticMXBean;
import dev.prone.format.output.Json;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * How a stream went on from stored state, in the release and in this build. The last forecast of
 * each list is the one made at the last input.
 *
 * @param released may leave out fields and channels, which are then not compared
 */
record Continuation(
    String stream, List<JsonNode> inputs, List<JsonNode> released, List<JsonNode> forecasts) {
  private static final double MAX_ERROR_RATIO = 1.05;
  private static final int FIRST_FORECASTS = 50;

  /** The fixtures were made with fused multiply-add. Without it, sums round differently. */
  private static final boolean ROUNDS_ALIKE = fusesMultiplyAdd();

  static Continuation of(
      String stream, List<String> inputs, List<String> released, List<String> forecasts) {
    return new Continuation(stream, parse(inputs), parse(released), parse(forecasts));
  }

  private static List<JsonNode> parse(List<String> records) {
    return records.stream().map(record -> Json.tree(record.getBytes(UTF_8))).toList();
  }

  private static boolean fusesMultiplyAdd() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return vm != null && vm.getVMOption("UseFMA").getValue().equals("true");
  }

  /** For a stream with one forecast for each input. */
  Continuation part(int from, int to) {
    return new Continuation(
        stream, inputs.subList(from, to), released.subList(from, to), forecasts.subList(from, to));
  }

  /** The same sequences at the same times, and ready wherever the release was. */
  void assertUnbroken() {
    assertSame(0, "sequence", "time");
    for (int i = 0; i < released.size(); i++) {
      if (released.get(i).get("status").asText().equals("ready")) {
        assertThat(forecasts.get(i).get("status").asText())
            .as("%s, status of forecast %d", stream, i)
            .isEqualTo("ready");
      }
    }
  }

  /** To the bit, or within this relative tolerance on a processor that rounds differently. */
  void assertSame(double rounding, String... fields) {
    double tolerance = ROUNDS_ALIKE ? 0 : rounding;
    assertThat(forecasts.size()).as("%s, forecasts", stream).isEqualTo(released.size());
    for (int i = 0; i < released.size(); i++) {
      for (String field : fields) {
        if (released.get(i).has(field)) {
          String place = stream + ", forecast " + i + ", " + field;
          assertSame(place, forecasts.get(i).path(field), released.get(i).get(field), tolerance);
        }
      }
    }
  }

  private static void assertSame(
      String place, JsonNode actual, JsonNode expected, double tolerance) {
    if (expected.isObject()) {
      for (Map.Entry<String, JsonNode> field : expected.properties()) {
        assertSame(
            place + "/" + field.getKey(), actual.path(field.getKey()), field.getValue(), tolerance);
      }
    } else if (expected.isArray()) {
      assertThat(actual.size()).as(place).isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertSame(place + "/" + i, actual.path(i), expected.get(i), tolerance);
      }
    } else if (expected.isFloatingPointNumber() && actual.isNumber()) {
      double value = expected.asDouble();
      assertThat(actual.asDouble())
          .as(place)
          .isCloseTo(value, within(tolerance * Math.max(1, Math.abs(value))));
    } else {
      assertThat(actual.toString()).as(place).isEqualTo(expected.toString());
    }
  }

  /** Squared error against what then came, over the release's, as a geometric mean of channels. */
  void assertAsAccurate() {
    assertAsAccurate(Double.POSITIVE_INFINITY);
  }

  /** The same of angles, whose errors are taken the short way round a turn of this size. */
  void assertAsAccurate(double turn) {
    assertErrorAtMost(MAX_ERROR_RATIO, turn);
  }

  void assertErrorAtMost(double ratio, double turn) {
    String measure = stream + ", squared error over the release's";
    assertThat(errorRatio(turn)).as(measure).isBetween(Double.MIN_VALUE, ratio);
  }

  double errorRatio(double turn) {
    double meanLog =
        released.get(0).get("values").properties().stream()
            .map(Map.Entry::getKey)
            .mapToDouble(
                channel ->
                    Math.log(error(forecasts, channel, turn) / error(released, channel, turn)))
            .average()
            .orElseThrow();
    return Math.exp(meanLog);
  }

  /**
   * Where the release's first forecast has an interval, this build's is about as wide. It may be
   * narrower only if the first intervals still hold their values.
   */
  void assertIntervalsGoOn() {
    double logs = 0;
    int count = 0;
    for (Map.Entry<String, JsonNode> channel : released.get(0).path("lower").properties()) {
      for (int h = 0; h < channel.getValue().size(); h++) {
        double before = width(released.get(0), channel.getKey(), h);
        if (before > 0 && !endsAtItsValue(released.get(0), channel.getKey(), h)) {
          logs += Math.log(width(forecasts.get(0), channel.getKey(), h) / before);
          count++;
        }
      }
    }
    double ratio = Math.exp(logs / Math.max(1, count));
    assertThat(ratio)
        .as("%s, width of the first intervals over the release's", stream)
        .isLessThan(1.5);
    if (ratio < 1 / 1.5) {
      assertThat(firstHeld())
          .as("%s, share that the first intervals hold", stream)
          .isGreaterThan(0.8);
    }
  }

  /** Of the values that the first few forecasts were for. */
  private double firstHeld() {
    int held = 0;
    int count = 0;
    for (int i = 0; i < Math.min(FIRST_FORECASTS, forecasts.size() / 2); i++) {
      int origin = inputs.size() - forecasts.size() + i;
      for (Map.Entry<String, JsonNode> path : forecasts.get(i).get("values").properties()) {
        for (int h = Math.max(0, -origin); h < path.getValue().size(); h++) {
          double truth = value(inputs.get(origin + 1 + h), path.getKey()).asDouble();
          double above = truth - at(forecasts.get(i), "lower", path.getKey(), h);
          double width = width(forecasts.get(i), path.getKey(), h);
          held += above >= 0 && above <= width ? 1 : 0;
          count++;
        }
      }
    }
    return (double) held / count;
  }

  /** A sure state's interval is only stretched to hold the mean, so its width is no spread. */
  private static boolean endsAtItsValue(JsonNode forecast, String channel, int index) {
    double value = at(forecast, "values", channel, index);
    return value == at(forecast, "lower", channel, index)
        || value == at(forecast, "upper", channel, index);
  }

  /** An angle's interval that passes north has the greater bound first. */
  private static double width(JsonNode forecast, String channel, int index) {
    double width = at(forecast, "upper", channel, index) - at(forecast, "lower", channel, index);
    return width < -180 ? width + 360 : width;
  }

  private static double at(JsonNode forecast, String field, String channel, int index) {
    return forecast.path(field).path(channel).path(index).asDouble(Double.NaN);
  }

  private double error(List<JsonNode> made, String channel, double turn) {
    int horizon = released.get(0).get("values").get(channel).size();
    // Without a plan a control that is set is now held, where the releases hedged against its move.
    boolean planned = inputs.stream().anyMatch(input -> input.has("plan"));
    double sum = 0;
    for (int back = 1; back <= Math.min(made.size(), inputs.size()); back++) {
      if (planned && !inputs.get(inputs.size() - back).has("plan")) {
        continue;
      }
      JsonNode path = made.get(made.size() - back).get("values").path(channel);
      for (int step = 1; step <= horizon && step < back; step++) {
        int target =
            stream.endsWith("on-change")
                ? heldAt(made.get(made.size() - back), step)
                : inputs.size() - back + step;
        JsonNode truth = value(inputs.get(target), channel);
        if (truth.isNumber()) {
          double error = path.path(step - 1).asDouble(Double.NaN) - truth.asDouble();
          sum += Math.pow(Math.IEEEremainder(error, turn), 2);
        }
      }
    }
    return sum;
  }

  /** The input whose value is held so many steps after a forecast's origin. */
  private int heldAt(JsonNode forecast, int steps) {
    double time =
        Instant.parse(forecast.get("time").asText()).getEpochSecond()
            + steps * forecast.get("step").asDouble();
    return (int) inputs.stream().filter(input -> input.get("time").asDouble() <= time).count() - 1;
  }

  /** In a flat reading, among a reading's values, or at the end of a pair. */
  private static JsonNode value(JsonNode input, String channel) {
    JsonNode values = input.has("y") ? input.get("y") : input.path("values");
    if (values.isArray()) {
      return values.path(Integer.parseInt(channel.substring(1)));
    }
    return (values.isObject() ? values : input).path(channel);
  }
}
