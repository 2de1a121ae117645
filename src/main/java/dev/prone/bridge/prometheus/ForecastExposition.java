package dev.prone.bridge.prometheus;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.forecast.Time;
import dev.prone.format.input.Times;
import dev.prone.format.output.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Forecasts for fixed times ahead, in Prometheus's text format. */
final class ForecastExposition {
  /** How the names of these metrics begin. They are never learned. */
  static final String PREFIX = "prone_forecast_";

  private enum Family {
    VALUE("values", "The value that is expected this far ahead"),
    LOWER("lower", "The lower end of its interval"),
    UPPER("upper", "The upper end of its interval");

    private final String field;
    private final String help;

    Family(String field, String help) {
      this.field = field;
      this.help = help;
    }

    String metric() {
      return PREFIX + name().toLowerCase(Locale.ROOT);
    }
  }

  private final Map<String, Duration> aheads;
  private final Instant now;
  private final Map<Family, StringBuilder> lines = new EnumMap<>(Family.class);
  private final Map<String, Integer> outOfReach = new LinkedHashMap<>();

  /** The times ahead are keyed by their label. */
  ForecastExposition(Map<String, Duration> aheads, Instant now) {
    this.aheads = aheads;
    this.now = now;
    aheads.keySet().forEach(label -> outOfReach.put(label, 0));
  }

  void add(PrometheusSeries series, JsonNode forecast) {
    if (!(Times.dated(forecast.path("time").asText()) instanceof Time.Dated origin)) {
      return;
    }
    double age = (now.toEpochMilli() - origin.instant().toEpochMilli()) / 1e3;
    aheads.forEach(
        (label, ahead) -> {
          double step = stepAt(age + ahead.toMillis() / 1e3, forecast, origin);
          for (Family family : Family.values()) {
            double value = at(step, forecast, family, series.channel());
            if (Double.isFinite(value)) {
              lines
                  .computeIfAbsent(family, first -> new StringBuilder())
                  .append(family.metric() + labels(series, label) + " " + value + "\n");
            } else if (family == Family.VALUE) {
              outOfReach.merge(label, 1, Integer::sum);
            }
          }
        });
  }

  /** How many steps, with a fraction, lie within these seconds. NaN if that is not known. */
  private static double stepAt(double seconds, JsonNode forecast, Time origin) {
    if (!forecast.has("times")) {
      return seconds / forecast.path("step").asDouble(Double.NaN);
    }
    double before = 0;
    for (int step = 0; step < forecast.path("times").size(); step++) {
      double after =
          Times.parse(forecast.path("times").path(step).asText()).value() - origin.value();
      if (seconds <= after) {
        return step + (seconds - before) / (after - before);
      }
      before = after;
    }
    return Double.NaN;
  }

  /** Between the two nearest steps, of which step 0 is the reading itself. NaN beyond the last. */
  private static double at(double step, JsonNode forecast, Family family, String channel) {
    JsonNode path = forecast.path(family.field).path(channel);
    if (!(step >= 0 && step <= path.size())) {
      return Double.NaN;
    }
    int next = Math.max(1, (int) Math.ceil(step));
    double from =
        Json.number(next == 1 ? forecast.path("observed").path(channel) : path.path(next - 2));
    double to = Json.number(path.path(next - 1));
    return from + (to - from) * (step - next + 1);
  }

  /** The series's own. One that is taken is renamed as Prometheus renames it. */
  private static String labels(PrometheusSeries series, String ahead) {
    Map<String, String> labels = new TreeMap<>(Map.of("metric", series.metric(), "ahead", ahead));
    series
        .labels()
        .forEach(
            (label, value) -> {
              String name = label.replaceAll("\\W|^\\d", "_");
              while (labels.containsKey(name)) {
                name = "exported_" + name;
              }
              labels.put(name, value);
            });
    labels.remove(PrometheusSeries.NAME);
    StringJoiner text = new StringJoiner(",", "{", "}");
    labels.forEach((name, value) -> text.add(name + "=" + PrometheusSeries.quoted(value)));
    return text.toString();
  }

  String text() {
    StringBuilder text = new StringBuilder();
    lines.forEach(
        (family, samples) -> text.append(heading(family.metric(), family.help)).append(samples));
    String missing = PREFIX + "unreached_series";
    text.append(
        heading(missing, "Series whose forecast ends before this time ahead; raise their horizon"));
    outOfReach.forEach(
        (label, count) ->
            text.append(
                missing + "{ahead=" + PrometheusSeries.quoted(label) + "} " + count + "\n"));
    return text.toString();
  }

  private static String heading(String metric, String help) {
    return "# HELP " + metric + " " + help + "\n# TYPE " + metric + " gauge\n";
  }
}
