package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Sensitivity;
import dev.prone.forecast.Settings;
import dev.prone.format.output.Json;
import dev.prone.regression.Memory;
import dev.prone.regression.Regularisation;
import dev.prone.regression.Sparse;
import dev.prone.support.BadInputException;
import dev.prone.support.Durations;
import dev.prone.support.Internal;
import dev.prone.support.Limits;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One stream's settings to and from JSON, in the words of the configuration file. */
@Internal
public final class SettingsFormat {
  static final List<String> KEYS =
      List.of(
          "trial",
          "test",
          "channels",
          "controls",
          "controls-from",
          "delays",
          "rank",
          "ridge",
          "sparse",
          "half-life",
          "window",
          "whiten",
          "debias",
          "derivative",
          "horizon",
          "refresh-every",
          "forecast-every",
          "digits",
          "coverage",
          "quantiles",
          "sensitivity",
          "zone",
          "holidays",
          "totals",
          "step",
          "kinds",
          "limits",
          "alerts");

  // These follow from other parts of a configuration, so they are stored but never given to a
  // stream.
  private static final String SUPPLIES = "supplies";
  private static final String MAINTENANCE = "maintenance";

  private static final Map<String, ChronoUnit> PERIODS =
      Map.of(
          "1h",
          ChronoUnit.HOURS,
          "1d",
          ChronoUnit.DAYS,
          "1w",
          ChronoUnit.WEEKS,
          "1mo",
          ChronoUnit.MONTHS);

  private SettingsFormat() {}

  /** Such that {@code read(write(settings))} equals {@code settings}. */
  public static String write(Settings settings) {
    return tree(settings).toString();
  }

  static ObjectNode tree(Settings settings) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.set("trial", PartFormat.write(settings.trial()));
    json.set("test", PartFormat.write(settings.test()));
    settings.channels().forEach(json.putArray("channels")::add);
    settings.controls().forEach(json.putArray("controls")::add);
    json.remove(KEYS.stream().filter(key -> json.path(key).isEmpty()).toList());
    settings.controlsFrom().ifPresent(stream -> json.put("controls-from", stream));
    settings.supplies().forEach(name -> json.withArrayProperty(SUPPLIES).add(name));
    PERIODS.forEach(
        (word, period) ->
            settings.totals().filter(period::equals).ifPresent(same -> json.put("totals", word)));
    settings.delays().ifPresent(readings -> json.put("delays", readings));
    write(settings.regularisation(), json);
    settings.memory().ifPresent(memory -> write(memory, json));
    json.put("debias", settings.debias()).put("derivative", settings.derivative());
    json.put("whiten", settings.whiten()).put("horizon", settings.horizon());
    settings.horizonTime().ifPresent(time -> json.put("horizon", Durations.format(time)));
    settings.refreshEvery().ifPresent(pairs -> json.put("refresh-every", pairs));
    json.put("forecast-every", settings.forecastEvery()).put("coverage", settings.coverage());
    json.put("digits", settings.allDigits() ? "all" : "meaningful");
    settings.quantiles().forEach(level -> json.withArrayProperty("quantiles").add(level));
    json.put("sensitivity", settings.sensitivity().label());
    settings.zone().ifPresent(zone -> json.put("zone", zone.getId()));
    settings.holidays().forEach(entry -> json.withArrayProperty("holidays").add(entry));
    settings.step().ifPresent(step -> json.put("step", step));
    settings
        .kinds()
        .forEach(
            (name, kind) -> json.withObjectProperty("kinds").set(name, KindFormat.write(kind)));
    settings
        .limits()
        .forEach(
            (name, limit) -> json.withObjectProperty("limits").set(name, LimitFormat.write(limit)));
    settings
        .alerts()
        .forEach(
            (name, rule) ->
                json.withObjectProperty("alerts").set(name, AlertRuleFormat.write(rule)));
    settings
        .maintenance()
        .forEach(
            window ->
                MaintenanceWindow.write(window, json.withArrayProperty(MAINTENANCE).addObject()));
    return json;
  }

  private static void write(Regularisation regularisation, ObjectNode json) {
    if (regularisation.rank() == Regularisation.AUTO_RANK) {
      json.put("rank", "auto");
    } else if (regularisation.rank() != Regularisation.NUMERICAL_RANK) {
      json.put("rank", regularisation.rank());
    }
    if (regularisation.ridge() != 0) {
      json.put("ridge", regularisation.ridge());
    }
    if (regularisation.sparse() instanceof Sparse.Lasso lasso) {
      json.putObject("sparse")
          .put("method", "lasso")
          .put("lambda", lasso.lambda())
          .put("standardise", lasso.standardise());
    } else if (regularisation.sparse() instanceof Sparse.Stlsq stlsq) {
      json.putObject("sparse").put("method", "stlsq").put("threshold", stlsq.threshold());
    }
  }

  private static void write(Memory memory, ObjectNode json) {
    if (memory instanceof Memory.HalfLife halfLife) {
      json.put("half-life", halfLife.pairs());
    } else if (memory instanceof Memory.Window window) {
      json.put("window", window.pairs());
    } else {
      json.put("half-life", "forever");
    }
  }

  public static Settings read(String json) {
    return read(Json.tree(json.getBytes(StandardCharsets.UTF_8)));
  }

  static Settings read(JsonNode json) {
    Setting all = Setting.of(json);
    return read(all.fields(Stream.concat(KEYS.stream(), Stream.of(SUPPLIES, MAINTENANCE)).toList()))
        .withMaintenance(
            all.get(MAINTENANCE).items().stream()
                .map(window -> MaintenanceWindow.time(window, ZoneOffset.UTC))
                .toList())
        .withSupplies(all.get(SUPPLIES).texts());
  }

  /** The settings that the values under {@link #KEYS} give. One left empty keeps its default. */
  static Settings read(Map<String, Setting> fields) {
    Settings settings = Settings.DEFAULTS;
    for (String key : KEYS) {
      Setting value = fields.get(key);
      if (value != null && !value.isAbsent()) {
        Settings before = settings;
        settings = value.make(() -> with(before, key, value));
      }
    }
    return settings;
  }

  private static Settings with(Settings settings, String key, Setting value) {
    return switch (key) {
      case "trial" -> value.is("auto") ? settings : settings.withTrial(PartFormat.read(value));
      case "test" -> settings.withTest(PartFormat.read(value));
      case "channels" -> settings.withChannels(value.texts());
      case "controls" -> settings.withControls(value.texts());
      case "controls-from" -> settings.withControlsFrom(value.text());
      case "totals" -> value.is("none") ? settings : settings.withTotals(period(value));
      case "delays" -> settings.withDelays(value.whole());
      case "rank" -> settings.withRank(rank(value));
      case "ridge" -> settings.withRidge(penalty(value));
      case "sparse" -> settings.withSparse(value.is("none", "false") ? null : sparse(value));
      case "half-life" -> withMemory(settings, halfLife(value), value);
      case "window" -> withMemory(settings, window(value), value);
      case "whiten" -> settings.withWhiten(value.flag());
      case "debias" -> settings.withDebias(value.flag());
      case "derivative" -> settings.withDerivative(value.flag());
      case "horizon" -> withHorizon(settings, value);
      case "refresh-every" -> settings.withRefreshEvery(value.whole());
      case "forecast-every" -> settings.withForecastEvery(value.whole());
      case "digits" ->
          settings.withAllDigits(value.word("digits", List.of("meaningful", "all")).equals("all"));
      case "coverage" -> settings.withCoverage(value.number());
      case "quantiles" ->
          settings.withQuantiles(value.items().stream().map(Setting::number).toList());
      case "sensitivity" -> settings.withSensitivity(sensitivity(value));
      case "zone" -> settings.withZone(zone(value));
      case "holidays" -> settings.withHolidays(value.texts());
      case "step" -> withStep(settings, value);
      case "kinds" -> settings.withKinds(KindFormat.read(value));
      case "limits" -> settings.withLimits(LimitFormat.read(value));
      case "alerts" ->
          settings.withAlerts(
              value.byChannel(
                  "channels with their rules, as in {cpu: " + AlertRuleFormat.EXAMPLE + "}",
                  AlertRuleFormat::read));
      default -> throw new IllegalStateException("No reader for the key " + key);
    };
  }

  private static Settings withHorizon(Settings settings, Setting value) {
    String wanted = "a whole number of steps, or a time such as " + Durations.EXAMPLES;
    return duration(value)
        .map(settings::withHorizon)
        .orElseGet(() -> settings.withHorizon(value.wholeFrom(Integer.MIN_VALUE, wanted)));
  }

  private static Settings withStep(Settings settings, Setting value) {
    String wanted = "a time such as " + Durations.EXAMPLES + ", or a number above 0";
    return duration(value)
        .map(settings::withStep)
        .orElseGet(() -> settings.withStep(value.numberFrom(Double.MIN_VALUE, wanted)));
  }

  /** One of zero counts as none, so that it is refused as it was written. */
  private static Optional<Duration> duration(Setting value) {
    return Durations.parse(value.node().asText()).filter(time -> !time.isZero());
  }

  private static ChronoUnit period(Setting value) {
    String given = duration(value).map(Durations::format).orElse(value.text());
    return PERIODS.entrySet().stream()
        .filter(
            each ->
                given.equalsIgnoreCase(each.getKey())
                    || given.matches("(?i)(1 ?)?" + each.getValue() + "?"))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () -> value.expected("1h, 1d, 1w or 1mo, for each calendar hour, day, week or month"));
  }

  private static Sensitivity sensitivity(Setting value) {
    List<Sensitivity> all = List.of(Sensitivity.values());
    List<String> labels = all.stream().map(Sensitivity::label).toList();
    return all.get(labels.indexOf(value.word("sensitivity", labels)));
  }

  private static ZoneId zone(Setting value) {
    try {
      return ZoneId.of(value.text());
    } catch (DateTimeException e) {
      throw value.expected("a zone such as Europe/Rome, or an offset such as +05:30");
    }
  }

  /** Refuses a horizon whose time, at the step that is set, takes more steps than are allowed. */
  public static Settings checkHorizon(Settings settings) {
    Duration time = settings.horizonTime().orElse(Duration.ZERO);
    double seconds = time.getSeconds() + time.getNano() / 1e9;
    double steps = Math.rint(seconds / settings.step().orElse(Double.NaN));
    if (steps > Limits.HORIZON) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "a horizon of %s is %,.0f steps, and the limit is %,d; give a shorter horizon or a longer step",
              Durations.format(time),
              steps,
              Limits.HORIZON));
    }
    return settings;
  }

  private static int rank(Setting value) {
    return value.is("auto")
        ? Regularisation.AUTO_RANK
        : value.wholeFrom(1, "a whole number of 1 or more, or auto");
  }

  private static double penalty(Setting value) {
    return value.numberFrom(0, "a number of 0 or more");
  }

  private static Sparse sparse(Setting value) {
    if (!value.node().isObject()) {
      throw value.expected("{method: stlsq, threshold: 0.01} or {method: lasso, lambda: 0.01}");
    }
    value.fields(List.of("method", "lambda", "threshold", "standardise", "standardize"));
    boolean lasso =
        value.require("stlsq", "method").word("method", List.of("lasso", "stlsq")).equals("lasso");
    String key = lasso ? "lambda" : "threshold";
    Setting stray = value.get(lasso ? "threshold" : "lambda");
    if (!stray.isAbsent()) {
      throw stray.fault("this belongs to the other method; did you mean '" + key + "'?");
    }
    double strength = penalty(value.require("0.01", key));
    return lasso
        ? new Sparse.Lasso(strength, value.get("standardise", "standardize").flag())
        : new Sparse.Stlsq(strength);
  }

  private static Memory halfLife(Setting value) {
    return value.is("forever", "none", "inf", ".inf")
        ? Memory.FOREVER
        : new Memory.HalfLife(
            value.numberFrom(Double.MIN_VALUE, "a number of pairs above 0, or forever"));
  }

  private static Memory window(Setting value) {
    return new Memory.Window(value.wholeFrom(1, "a whole number of pairs, 1 or more"));
  }

  private static Settings withMemory(Settings settings, Memory memory, Setting value) {
    if (settings.memory().isPresent()) {
      throw value.fault("'half-life' and 'window' are two ways to forget; keep one");
    }
    return settings.withMemory(memory);
  }
}
