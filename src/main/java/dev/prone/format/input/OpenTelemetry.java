package dev.prone.format.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads metrics in OTLP's JSON encoding: a stream for each metric and set of attributes. */
final class OpenTelemetry {
  private static final List<String> NUMBERS = List.of("gauge", "sum");
  private static final List<String> DISTRIBUTIONS =
      List.of("histogram", "exponentialHistogram", "summary");
  private static final int NO_RECORDED_VALUE = 1;

  /** Attributes that describe a resource but do not tell it apart, and change with upgrades. */
  private static final Pattern DESCRIPTIVE =
      Pattern.compile(
          "(telemetry|os|host\\.cpu|process\\.runtime|container\\.image)\\..*|.*\\.version"
              + "|host\\.arch|process\\.(command.*|executable\\.path|owner)");

  /** Those that a process gets anew each time that it starts. */
  private static final Pattern OF_ONE_RUN =
      Pattern.compile(
          "process\\.(.*pid|creation\\.time)|container\\.id|k8s\\.(pod\\.uid|container\\.restart_count)");

  /**
   * An instance's id in hexadecimal, such as a UUID or a token, is presumed to be made at each
   * start. A plain number is not, nor a UUID of version 5, which is derived from a name.
   */
  private static final Pattern RANDOM_ID =
      Pattern.compile("(?![0-9]{1,6}$|\\p{XDigit}{8}-\\p{XDigit}{4}-5)[-\\p{XDigit}]+");

  private static final String INSTANCE = "service.instance.id";

  private OpenTelemetry() {}

  static List<Input> read(JsonNode request, JsonContext context) {
    List<Input> inputs = new ArrayList<>();
    for (JsonNode resource : request.path("resourceMetrics")) {
      Map<String, String> tags = attributes(resource.path("resource"), Map.of());
      tags.keySet().removeIf(key -> DESCRIPTIVE.matcher(key).matches());
      String run = takeRun(tags);
      for (JsonNode scope : resource.path("scopeMetrics")) {
        String library = scope.at("/scope/name").asText();
        tags.compute("otel.scope.name", (key, before) -> library.isEmpty() ? null : library);
        scope.path("metrics").forEach(metric -> readMetric(metric, tags, run, context, inputs));
      }
    }
    return inputs;
  }

  /** Removes what a restart changes. Returns that as tags, unless a chosen id names the process. */
  private static String takeRun(Map<String, String> tags) {
    // Docker names a container's host after its id.
    tags.computeIfPresent(
        "host.name",
        (key, host) -> tags.getOrDefault("container.id", "").startsWith(host) ? null : host);
    Map<String, String> run = new TreeMap<>(tags);
    run.keySet()
        .removeIf(
            key ->
                key.equals(INSTANCE)
                    ? !RANDOM_ID.matcher(tags.get(key)).matches()
                    : !OF_ONE_RUN.matcher(key).matches());
    tags.keySet().removeAll(run.keySet());
    if (run.containsKey(INSTANCE)) {
      // It may prove to be lasting, and then the name lasts too.
      run.keySet().retainAll(Set.of(INSTANCE));
    }
    return tags.containsKey(INSTANCE) ? "" : LineProtocol.series("", run);
  }

  private static void readMetric(
      JsonNode metric,
      Map<String, String> tags,
      String run,
      JsonContext context,
      List<Input> inputs) {
    Values values = context.values;
    for (Map.Entry<String, JsonNode> data : metric.properties()) {
      for (JsonNode point : data.getValue().path("dataPoints")) {
        if ((point.path("flags").asInt() & NO_RECORDED_VALUE) != 0) {
          continue;
        } else if (NUMBERS.contains(data.getKey())) {
          add(values, "value", point.has("asInt") ? point.get("asInt") : point.path("asDouble"));
        } else if (DISTRIBUTIONS.contains(data.getKey())) {
          addDistribution(values, point);
        }
        String stream = LineProtocol.series(metric.path("name").asText(), attributes(point, tags));
        String nanos = point.path("timeUnixNano").asText("0");
        Time time = nanos.equals("0") ? null : Times.parse(nanos);
        Input input = new Input(stream, values.take().at(time), Input.Naming.DEVICE);
        inputs.add(input);
        if (!run.isEmpty() && time != null) {
          double start = point.path("startTimeUnixNano").asDouble() / 1e9;
          context.runs.put(input, new Processes.Run(run, start > 0 ? start : time.value()));
        }
      }
    }
  }

  /** The encoding leaves out a count, a quantile or a quantile's value that is 0. */
  private static void addDistribution(Values values, JsonNode point) {
    values.add("count", point.path("count").asDouble());
    for (String name : List.of("sum", "min", "max")) {
      add(values, name, point.path(name));
    }
    for (JsonNode quantile : point.path("quantileValues")) {
      double value = quantile.path("value").asDouble();
      if (Double.isFinite(value)) {
        values.add("quantile." + quantile.path("quantile").asDouble(), value);
      }
    }
  }

  /** Whole numbers come in quotes, and so does NaN, which stands for no value. */
  private static void add(Values values, String channel, JsonNode number) {
    double value = Numbers.parse(number.asText());
    if (Double.isFinite(value)) {
      values.add(channel, value);
    }
  }

  /** Those with one value each, over the ones of what is around it. */
  private static Map<String, String> attributes(JsonNode owner, Map<String, String> around) {
    Map<String, String> tags = new TreeMap<>(around);
    for (JsonNode attribute : owner.path("attributes")) {
      for (JsonNode value : attribute.path("value")) {
        if (value.isValueNode()) {
          tags.put(attribute.path("key").asText(), value.asText());
        }
      }
    }
    return tags;
  }
}
