package dev.prone.format.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.support.BadInputException;
import dev.prone.support.Internal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * What was changed while the service ran: settings that lie over the file's, and windows of
 * maintenance. Immutable.
 *
 * @param settings by stream, with the keys of the configuration file
 * @param windows by id
 */
@Internal
public record Overrides(Map<String, JsonNode> settings, Map<String, MaintenanceWindow> windows) {
  public static final Overrides NONE = new Overrides(Map.of(), Map.of());

  /** None of these names a class or a path. */
  public static final List<String> KEYS =
      List.of(
          "limits",
          "sensitivity",
          "alerts",
          "horizon",
          "kinds",
          "holidays",
          "zone",
          "totals",
          "coverage",
          "quantiles");

  public Overrides {
    settings = Map.copyOf(settings);
    windows = Collections.unmodifiableMap(new TreeMap<>(windows));
  }

  /**
   * Lays a stream's own settings over those of the file. Its entries for channels come before the
   * file's, and a null takes one away.
   *
   * @throws BadInputException if they cannot be used
   */
  public static Settings apply(JsonNode own, Settings below) {
    if (!own.isObject()) {
      throw Setting.of(own).expected("an object such as {\"horizon\": 48}");
    }
    for (String key : SettingsFormat.KEYS) {
      if (own.has(key) && !KEYS.contains(key)) {
        throw new BadInputException(
            "'%s' cannot be changed while the service runs. Set it in the configuration file."
                .formatted(key));
      }
    }
    ObjectNode merged = SettingsFormat.tree(below);
    for (String key : Setting.of(own).fields(KEYS).keySet()) {
      Setting value = Setting.of(own.get(key));
      merged.set(
          key,
          (ConfigurationReader.BY_CHANNEL.contains(key)
                  ? value.over(Setting.of(merged.path(key)))
                  : value)
              .node());
    }
    return ConfigurationReader.checked(SettingsFormat.read(merged));
  }

  /** Of a stream's settings, those that can be changed. */
  public static ObjectNode changeable(Settings settings) {
    return SettingsFormat.tree(settings).retain(KEYS);
  }

  /**
   * A stream's settings as they are now. Its own give way if the file has come to rule them out.
   */
  public Settings settingsFor(String stream, Configuration file) {
    Settings below = file.settingsFor(stream);
    JsonNode own = settings.get(stream);
    try {
      below = own == null ? below : apply(own, below);
    } catch (BadInputException ruledOut) {
      // They stay stored, and count again once the file allows.
    }
    return Configuration.under(windows.values(), stream, below);
  }

  /** Whether a stream fares otherwise under these than under earlier ones. */
  public boolean differFor(String stream, Overrides before) {
    return !Objects.equals(settings.get(stream), before.settings.get(stream))
        || !Configuration.under(windows.values(), stream, Settings.DEFAULTS)
            .equals(Configuration.under(before.windows.values(), stream, Settings.DEFAULTS));
  }
}
