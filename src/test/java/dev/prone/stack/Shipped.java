package dev.prone.stack;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the files of the repository. */
final class Shipped {
  static final String RULES = "monitoring/alerts.yml";
  static final String DASHBOARD = "monitoring/grafana/dashboards/prone.json";

  private Shipped() {}

  static String text(String file) {
    try {
      return Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The README and the pages of the manual. */
  static List<String> pages() {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(Stream.of("README.md"), docs.map(Path::toString).sorted())
          .filter(page -> page.endsWith(".md"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Of YAML or JSON. */
  static JsonNode tree(String file) {
    try {
      return new YAMLMapper().readTree(text(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The first group of each match. */
  static List<String> find(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  /** A page's fenced blocks in one language. */
  static List<String> blocks(String language, String page) {
    return find("(?ms)^ *```" + language + "\n(.*?)^ *```", text(page));
  }

  /** The command of the Dockerfile's health check. */
  static List<String> healthCheck() throws IOException {
    String array = find("(?s)HEALTHCHECK.*?CMD (\\[[^\n]*])", text("Dockerfile")).get(0);
    return List.of(new YAMLMapper().readValue(array, String[].class));
  }
}
