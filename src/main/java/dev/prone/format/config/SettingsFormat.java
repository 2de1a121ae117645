package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One stream's settings to and from JSON, in the words of the configuration file. */
@Internal
public final class SettingsFormat {
  /**
   * A key of the file.
   *
   * @param value what is written; nothing if it is null or empty
   */
  private record Key(
      String name,
      Function<Settings, @Nullable Object> value,
      BiFunction<Settings, Setting, Settings> reader) {}

  private static final Map<ChronoUnit, String> PERIODS =
      Map.of(
          ChronoUnit.HOURS,
          "1h",
          ChronoUnit.DAYS,
          "1d",
          ChronoUnit.WEEKS,
          "1w",
          ChronoUnit.MONTHS,
          "1mo");

  private static final List<Key> GIVEN =
      List.of(
          new Key(
              "trial",
              s -> PartFormat.write(s.trial()),
              (s, v) -> v.is("auto") ? s : s.withTrial(PartFormat.read(v))),
          new Key(
              "test", s -> PartFormat.write(s.test()), (s, v) -> s.withTest(PartFormat.read(v))),
          new Key("channels", Settings::channels, (s, v) -> s.withChannels(v.texts())),
          new Key("controls", Settings::controls, (s, v) -> s.withControls(v.texts())),
          new Key(
              "controls-from",
              s -> s.controlsFrom().orElse(null),
              (s, v) -> s.withControlsFrom(v.text())),
          new Key("delays", s -> boxed(s.delays()), (s, v) -> s.withDelays(v.whole())),
          new Key("rank", SettingsFormat::rank, SettingsFormat::withRank),
          new Key("ridge", s -> s.regularisation().ridge(), (s, v) -> s.withRidge(v.notNegative())),
          new Key("sparse", SettingsFormat::sparse, SettingsFormat::withSparse),
          new Key("half-life", SettingsFormat::halfLife, SettingsFormat::withHalfLife),
          new Key("window", SettingsFormat::window, SettingsFormat::withWindow),
          new Key("whiten", Settings::whiten, (s, v) -> s.withWhiten(v.flag())),
          new Key("debias", Settings::debias, (s, v) -> s.withDebias(v.flag())),
          new Key("derivative", Settings::derivative, (s, v) -> s.withDerivative(v.flag())),
          new Key("horizon", SettingsFormat::horizon, SettingsFormat::withHorizon),
          new Key(
              "refresh-every",
              s -> boxed(s.refreshEvery()),
              (s, v) -> s.withRefreshEvery(v.whole())),
          new Key(
              "forecast-every", Settings::forecastEvery, (s, v) -> s.withForecastEvery(v.whole())),
          new Key(
              "digits",
              s -> s.allDigits() ? "all" : "meaningful",
              (s, v) ->
                  s.withAllDigits(v.word("digits", List.of("meaningful", "all")).equals("all"))),
          new Key("coverage", Settings::coverage, (s, v) -> s.withCoverage(v.number())),
          new Key(
              "quantiles", Settings::quantiles, (s, v) -> s.withQuantiles(v.each(Setting::number))),
          new Key(
              "sensitivity",
              s -> s.sensitivity().label(),
              (s, v) -> s.withSensitivity(v.choice("sensitivity", Sensitivity.class))),
          new Key(
              "zone",
              s -> s.zone().map(ZoneId::getId).orElse(null),
              (s, v) -> s.withZone(v.zone())),
          new Key("holidays", Settings::holidays, (s, v) -> s.withHolidays(v.texts())),
          new Key(
              "totals",
              s -> s.totals().map(PERIODS::get).orElse(null),
              (s, v) -> v.is("none") ? s : s.withTotals(period(v))),
          new Key(
              "step",
              s -> s.step().isEmpty() ? null : s.step().getAsDouble(),
              SettingsFormat::withStep),
          new Key(
              "kinds",
              Settings::kinds,
              (s, v) -> s.withKinds(v.byChannel(ChannelSettings.KINDS, ChannelSettings::kind))),
          new Key(
              "limits",
              s -> written(s.limits(), ChannelSettings::write),
              (s, v) -> s.withLimits(v.byChannel(ChannelSettings.LIMITS, ChannelSettings::limit))),
          new Key(
              "alerts",
              s -> written(s.alerts(), ChannelSettings::write),
              (s, v) -> s.withAlerts(v.byChannel(ChannelSettings.RULES, ChannelSettings::rule))));

  /** These follow from other parts of a configuration, so they are stored but never given. */
  private static final List<Key> DERIVED =
      List.of(
          new Key("supplies", Settings::supplies, (s, v) -> s.withSupplies(v.texts())),
          new Key(
              "maintenance",
              Settings::maintenance,
              (s, v) ->
                  s.withMaintenance(v.each(one -> MaintenanceWindow.time(one, ZoneOffset.UTC)))));

  private static final List<Key> ALL = Stream.concat(GIVEN.stream(), DERIVED.stream()).toList();

  static final List<String> KEYS = GIVEN.stream().map(Key::name).toList();

  private SettingsFormat() {}

  /** Such that {@code read(write(settings))} equals {@code settings}. */
  public static String write(Settings settings) {
    return Json.text(tree(settings));
  }

  static ObjectNode tree(Settings settings) {
    ObjectNode json = Json.object();
    ALL.forEach(key -> json.putPOJO(key.name, key.value.apply(settings)));
    return Json.mapper()
        .<ObjectNode>valueToTree(json)
        .removeIf(value -> value.isNull() || (value.isContainerNode() && value.isEmpty()));
  }

  public static Settings read(String json) {
    return read(Json.tree(json.getBytes(StandardCharsets.UTF_8)));
  }

  static Settings read(JsonNode json) {
    return read(Setting.of(json).fields(ALL.stream().map(Key::name).toList()));
  }

  /** A key that is left empty keeps its default. */
  static Settings read(Map<String, Setting> fields) {
    Settings settings = Settings.DEFAULTS;
    for (Key key : ALL) {
      Setting value = fields.get(key.name);
      if (value != null && !value.isAbsent()) {
        Settings before = settings;
        settings = value.make(() -> key.reader.apply(before, value));
      }
    }
    return settings;
  }

  private static @Nullable Integer boxed(OptionalInt count) {
    return count.isPresent() ? count.getAsInt() : null;
  }

  private static <T> ObjectNode written(Map<String, T> byChannel, Function<T, JsonNode> writer) {
    ObjectNode json = Json.object();
    byChannel.forEach((name, value) -> json.set(name, writer.apply(value)));
    return json;
  }

  private static @Nullable Object rank(Settings settings) {
    int rank = settings.regularisation().rank();
    return rank == Regularisation.NUMERICAL_RANK
        ? null
        : rank == Regularisation.AUTO_RANK ? "auto" : rank;
  }

  private static Settings withRank(Settings settings, Setting value) {
    String wanted = "a whole number of 1 or more, or auto";
    return settings.withRank(
        value.is("auto") ? Regularisation.AUTO_RANK : value.wholeFrom(1, wanted));
  }

  private static @Nullable ObjectNode sparse(Settings settings) {
    Sparse sparse = settings.regularisation().sparse();
    if (sparse instanceof Sparse.Lasso lasso) {
      return Json.object()
          .put("method", "lasso")
          .put("lambda", lasso.lambda())
          .put("standardise", lasso.standardise());
    }
    return sparse instanceof Sparse.Stlsq stlsq
        ? Json.object().put("method", "stlsq").put("threshold", stlsq.threshold())
        : null;
  }

  private static Settings withSparse(Settings settings, Setting value) {
    if (value.is("none", "false")) {
      return settings;
    }
    String wanted = "{method: stlsq, threshold: 0.01} or {method: lasso, lambda: 0.01}";
    value.requireMapping(wanted, "method", "lambda", "threshold", "standardise", "standardize");
    boolean lasso =
        value.require("stlsq", "method").word("method", List.of("lasso", "stlsq")).equals("lasso");
    String key = lasso ? "lambda" : "threshold";
    Setting stray = value.get(lasso ? "threshold" : "lambda");
    if (!stray.isAbsent()) {
      throw stray.fault("this belongs to the other method; did you mean '" + key + "'?");
    }
    double strength = value.require("0.01", key).notNegative();
    boolean standardise = value.get("standardise", "standardize").flag();
    return settings.withSparse(
        lasso ? new Sparse.Lasso(strength, standardise) : new Sparse.Stlsq(strength));
  }

  private static @Nullable Object halfLife(Settings settings) {
    Memory memory = settings.memory().orElse(null);
    return memory instanceof Memory.HalfLife halfLife
        ? halfLife.pairs()
        : Memory.FOREVER.equals(memory) ? "forever" : null;
  }

  private static Settings withHalfLife(Settings settings, Setting value) {
    return settings.withMemory(
        value.is("forever", "none", "inf", ".inf")
            ? Memory.FOREVER
            : new Memory.HalfLife(value.positive("a number of pairs above 0, or forever")));
  }

  private static @Nullable Object window(Settings settings) {
    return settings.memory().orElse(null) instanceof Memory.Window window ? window.pairs() : null;
  }

  private static Settings withWindow(Settings settings, Setting value) {
    if (settings.memory().isPresent()) {
      throw value.fault("'half-life' and 'window' are two ways to forget; keep one");
    }
    return settings.withMemory(
        new Memory.Window(value.wholeFrom(1, "a whole number of pairs, 1 or more")));
  }

  private static Object horizon(Settings settings) {
    return settings.horizonTime().<Object>map(Durations::format).orElse(settings.horizon());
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
        .orElseGet(() -> settings.withStep(value.positive(wanted)));
  }

  /** One of zero counts as none, so that it is refused as it was written. */
  private static Optional<Duration> duration(Setting value) {
    return Durations.parse(value.node().asText()).filter(time -> !time.isZero());
  }

  private static ChronoUnit period(Setting value) {
    String given = duration(value).map(Durations::format).orElse(value.text());
    return PERIODS.keySet().stream()
        .filter(unit -> given.matches("(?i)" + PERIODS.get(unit) + "|(1 ?)?" + unit + "?"))
        .findFirst()
        .orElseThrow(
            () -> value.expected("1h, 1d, 1w or 1mo, for each calendar hour, day, week or month"));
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
}
