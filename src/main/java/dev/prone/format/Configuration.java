package dev.prone.format;

import dev.prone.forecast.Maintenance;
import dev.prone.forecast.Settings;
import dev.prone.format.config.ConfigurationReader;
import dev.prone.format.config.ConfigurationText;
import dev.prone.format.config.GeometrySource;
import dev.prone.format.config.MaintenanceWindow;
import dev.prone.format.config.YamlTree;
import dev.prone.format.input.RecordRules;
import dev.prone.support.BadInputException;
import dev.prone.support.Glob;
import dev.prone.support.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The settings of every stream, as a YAML file gives them. Immutable, and safe to share between
 * threads.
 */
public final class Configuration {
  /** No configuration: every stream gets the automatic forecaster. */
  public static final Configuration DEFAULTS = of(Settings.DEFAULTS);

  /** The settings of the streams that match any of these ids or patterns. */
  @Internal
  public record Rule(List<String> match, Settings settings, GeometrySource geometry) {}

  private record Wildcard(int rule, Pattern pattern) {}

  private final Rule defaults;
  private final List<Rule> rules;
  private final RecordRules records;
  private final List<MaintenanceWindow> windows;
  private final BiFunction<String, Settings, Settings> adjustment;

  // Ids are looked up rather than scanned, since a fleet may have a rule for every stream.
  private final Map<String, Integer> byId = new HashMap<>();
  private final List<Wildcard> wildcards = new ArrayList<>();

  /** By the id of a stream that only supplies controls, its settings. */
  private final Map<String, Settings> suppliers = new HashMap<>();

  @Internal
  public Configuration(
      Rule defaults,
      List<Rule> rules,
      RecordRules records,
      List<MaintenanceWindow> windows,
      BiFunction<String, Settings, Settings> adjustment) {
    this.adjustment = adjustment;
    this.records = records;
    this.windows = windows;
    this.defaults = defaults;
    this.rules = rules;
    for (int i = 0; i < rules.size(); i++) {
      for (String match : rules.get(i).match()) {
        byId.putIfAbsent(match, i);
        if (Glob.hasWildcards(match)) {
          wildcards.add(new Wildcard(i, Glob.compile(match)));
        }
      }
    }
    allRules()
        .map(Rule::settings)
        .forEach(taker -> taker.controlsFrom().ifPresent(id -> supply(id, taker.controls())));
  }

  private Stream<Rule> allRules() {
    return Stream.concat(Stream.of(defaults), rules.stream());
  }

  private void supply(String id, List<String> controls) {
    OptionalDouble step = ruleFor(id).settings().step();
    Settings before =
        suppliers.getOrDefault(
            id,
            step.isPresent() ? Settings.DEFAULTS.withStep(step.getAsDouble()) : Settings.DEFAULTS);
    suppliers.put(
        id,
        before.withSupplies(
            Stream.concat(before.supplies().stream(), controls.stream()).distinct().toList()));
  }

  /** Whether any stream takes its controls from another. */
  @Internal
  public boolean hasSuppliers() {
    return !suppliers.isEmpty();
  }

  /**
   * Reads a YAML file.
   *
   * @throws BadInputException if it cannot be read or used, with the line and the cure
   */
  public static Configuration read(Path file) {
    return ConfigurationReader.read(
        YamlTree.parse(ConfigurationText.read(file), file.toString()), file.resolveSibling(""));
  }

  /** As {@link #read}, from the text itself. */
  public static Configuration parse(String yaml) {
    return ConfigurationReader.read(YamlTree.parse(yaml, "The configuration"), Path.of(""));
  }

  /** The same settings for every stream. */
  public static Configuration of(Settings settings) {
    return new Configuration(
        new Rule(List.of("*"), settings, GeometrySource.NONE),
        List.of(),
        RecordRules.BUILT_IN,
        List.of(),
        (stream, same) -> same);
  }

  /** This configuration, with every stream's settings changed. */
  @Internal
  public Configuration map(UnaryOperator<Settings> change) {
    UnaryOperator<Rule> changed =
        rule -> new Rule(rule.match(), change.apply(rule.settings()), rule.geometry());
    return new Configuration(
        changed.apply(defaults),
        rules.stream().map(changed).toList(),
        records,
        windows,
        adjustment);
  }

  /** This configuration, with other settings for one stream. */
  @Internal
  public Configuration withStream(String stream, Settings settings) {
    Rule own = new Rule(List.of(stream), settings, geometryFor(stream));
    return new Configuration(
        defaults,
        Stream.concat(Stream.of(own), rules.stream()).toList(),
        records,
        windows,
        adjustment);
  }

  /** This configuration, with a last change to each stream's settings that depends on its id. */
  @Internal
  public Configuration adjusted(BiFunction<String, Settings, Settings> last) {
    return new Configuration(
        defaults,
        rules,
        records,
        windows,
        (stream, settings) -> last.apply(stream, adjustment.apply(stream, settings)));
  }

  /** The settings of the first entry that matches, or the defaults. Streams share the object. */
  public Settings settingsFor(String stream) {
    Settings supplier = suppliers.get(stream);
    return supplier != null
        ? supplier
        : under(windows, stream, adjustment.apply(stream, ruleFor(stream).settings()));
  }

  /** A stream's settings with those of the windows that cover it. */
  @Internal
  public static Settings under(
      Collection<MaintenanceWindow> windows, String stream, Settings settings) {
    List<Maintenance> own =
        windows.stream()
            .filter(window -> window.covers(stream))
            .map(MaintenanceWindow::time)
            .toList();
    return own.isEmpty()
        ? settings
        : settings.withMaintenance(
            Stream.concat(settings.maintenance().stream(), own.stream()).distinct().toList());
  }

  @Internal
  public List<MaintenanceWindow> maintenance() {
    return windows;
  }

  /** How JSON records of other shapes are read. */
  @Internal
  public RecordRules records() {
    return records;
  }

  @Internal
  public GeometrySource geometryFor(String stream) {
    return ruleFor(stream).geometry();
  }

  @Internal
  public List<GeometrySource> geometrySources() {
    return allRules().map(Rule::geometry).distinct().toList();
  }

  private Rule ruleFor(String stream) {
    int first = byId.getOrDefault(stream, rules.size());
    for (Wildcard wildcard : wildcards) {
      if (wildcard.rule() < first && wildcard.pattern().matcher(stream).matches()) {
        return rules.get(wildcard.rule());
      }
    }
    return first < rules.size() ? rules.get(first) : defaults;
  }
}
