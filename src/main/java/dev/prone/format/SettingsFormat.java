package dev.prone.format;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.dictionary.Part;
import dev.prone.forecast.Settings;
import dev.prone.support.Internal;
import java.util.List;

/** One stream's settings to and from JSON, in the words of the configuration file. */
@Internal
public final class SettingsFormat {
  private SettingsFormat() {}

  /** Such that {@code read(write(settings))} equals {@code settings}. */
  public static String write(Settings settings) {
    throw new UnsupportedOperationException();
  }

  public static Settings read(String json) {
    throw new UnsupportedOperationException();
  }

  static JsonNode writeParts(List<Part> parts) {
    throw new UnsupportedOperationException();
  }

  static List<Part> readParts(JsonNode parts) {
    throw new UnsupportedOperationException();
  }
}
