package dev.prone.format;

import dev.prone.forecast.Settings;
import java.nio.file.Path;

/** The settings of every stream, as a YAML file gives them. */
public final class Configuration {
  /** No configuration: every stream gets the automatic forecaster. */
  public static final Configuration DEFAULTS = new Configuration();

  private Configuration() {}

  public static Configuration read(Path file) {
    throw new UnsupportedOperationException();
  }

  public static Configuration parse(String yaml) {
    throw new UnsupportedOperationException();
  }

  /** The same settings for every stream. */
  public static Configuration of(Settings settings) {
    throw new UnsupportedOperationException();
  }

  /** This configuration, with every stream's horizon replaced. */
  public Configuration withHorizon(int steps) {
    throw new UnsupportedOperationException();
  }

  public Settings settingsFor(String stream) {
    return Settings.DEFAULTS;
  }
}
