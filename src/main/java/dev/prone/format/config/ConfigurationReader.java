package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.dictionary.Dictionaries;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Settings;
import dev.prone.forecast.shared.SettingsConflicts;
import dev.prone.format.Configuration;
import dev.prone.format.input.RecordRules;
import dev.prone.support.Glob;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Lays each entry of {@code streams} over {@code defaults}, and checks what results. */
public final class ConfigurationReader {
  private static final List<String> SECTIONS =
      List.of("defaults", "streams", "records", "maintenance");
  private static final List<String> DEFAULT_KEYS =
      Stream.of(SettingsFormat.KEYS, GeometrySource.KEYS, List.of("preset"))
          .flatMap(List::stream)
          .toList();
  private static final List<String> STREAM_KEYS =
      Stream.concat(DEFAULT_KEYS.stream(), Stream.of("match")).toList();

  /** Keys that rule each other out. */
  private static final List<List<String>> ALTERNATIVES =
      List.of(List.of("half-life", "window"), GeometrySource.KEYS);

  static final List<String> BY_CHANNEL = List.of("kinds", "limits", "alerts");

  private ConfigurationReader() {}

  public static Configuration read(Setting root, Path folder) {
    for (String key : DEFAULT_KEYS) {
      if (root.node().has(key)) {
        throw root.get(key).fault("put this under 'defaults', or in an entry of 'streams'");
      }
    }
    root.fields(SECTIONS);
    Map<String, Setting> defaults = root.get("defaults").fields(DEFAULT_KEYS);
    Configuration.Rule unmatched = rule(List.of("*"), defaults, root.get("defaults"), folder);
    JsonNode streams = root.get("streams").node();
    if (streams.isObject() && !streams.isEmpty() && STREAM_KEYS.stream().noneMatch(streams::has)) {
      throw root.get("streams")
          .fault("write a list whose entries begin like '- match: \"pump-*\"'");
    }
    List<Configuration.Rule> rules =
        root.get("streams")
            .each(
                entry -> {
                  Map<String, Setting> own = entry.fields(STREAM_KEYS);
                  return rule(patterns(entry), over(defaults, own), entry, folder);
                });
    ZoneId zone = unmatched.settings().zone().orElse(ZoneOffset.UTC);
    return new Configuration(
        unmatched,
        rules,
        RecordRules.read(root.get("records")),
        root.get("maintenance").each(window -> MaintenanceWindow.read(window, zone)),
        (stream, settings) -> settings);
  }

  private static Configuration.Rule rule(
      List<String> match, Map<String, Setting> fields, Setting entry, Path folder) {
    return new Configuration.Rule(
        match, settings(fields, entry), GeometrySource.read(fields, entry, folder));
  }

  static List<String> patterns(Setting stream) {
    Setting match = stream.require("\"pump-*\"", "match");
    if (match.items().isEmpty() || match.texts().contains("")) {
      throw match.expected("a stream's id, a pattern such as \"pump-*\", or a list of them");
    }
    match.items().forEach(pattern -> pattern.make(() -> Glob.compile(pattern.text())));
    return match.texts();
  }

  /** A stream's own keys displace the defaults of the same name, and those that they rule out. */
  private static Map<String, Setting> over(
      Map<String, Setting> defaults, Map<String, Setting> own) {
    Map<String, Setting> merged = new HashMap<>(defaults);
    ALTERNATIVES.stream()
        .filter(keys -> keys.stream().anyMatch(own::containsKey))
        .forEach(merged.keySet()::removeAll);
    if (fixedKeys(defaults).stream().anyMatch(own::containsKey)) {
      merged.remove("preset");
    }
    fixedKeys(own).forEach(merged::remove);
    own.forEach(
        (key, value) ->
            merged.merge(
                key, value, (usual, mine) -> BY_CHANNEL.contains(key) ? mine.over(usual) : mine));
    return merged;
  }

  private static Optional<Preset> preset(Map<String, Setting> fields) {
    return Optional.ofNullable(fields.get("preset"))
        .filter(name -> !name.isAbsent())
        .map(name -> name.choice("preset", Preset.class));
  }

  private static List<String> fixedKeys(Map<String, Setting> fields) {
    return preset(fields).map(Preset::fixedKeys).orElse(List.of());
  }

  private static Settings settings(Map<String, Setting> fields, Setting entry) {
    for (String key : fixedKeys(fields)) {
      Setting clash = fields.get(key);
      if (clash != null) {
        throw clash.fault("the preset decides '" + key + "'; remove one of the two");
      }
    }
    Settings given = SettingsFormat.read(fields);
    Settings settings = preset(fields).map(preset -> preset.complete(given, fields)).orElse(given);
    if (settings.automatic() && !settings.test().isEmpty()) {
      throw entry.fault(
          "'test' is given without 'trial'; add a trial dictionary, or remove 'test'");
    }
    return entry.make(() -> checked(settings));
  }

  static Settings checked(Settings settings) {
    SettingsConflicts.check(settings);
    settings.kinds().forEach(ChannelSettings::checkBounds);
    for (Part part : Stream.concat(settings.trial().stream(), settings.test().stream()).toList()) {
      if (part instanceof Part.Custom custom) {
        Dictionaries.check(custom);
      }
    }
    return SettingsFormat.checkHorizon(settings);
  }
}
