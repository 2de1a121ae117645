package dev.prone.cli;

import dev.prone.cli.Converters.Horizon;
import dev.prone.format.Configuration;
import java.nio.file.Path;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that learns. */
final class LearningOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "YAML settings for the streams.")
  private @Nullable Path file;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description =
          "How far to forecast: steps, or a time such as 6h (default: as configured, or 24).")
  private Horizon horizon = settings -> settings;

  boolean isConfigured() {
    return file != null;
  }

  Configuration configuration() {
    return (file == null ? Configuration.DEFAULTS : Configuration.read(file)).map(horizon);
  }

  /**
   * The same for files, which follow its rules and lend their zone to the streams that have none.
   */
  Configuration configure(FileOptions files) {
    ZoneId zone = files.zone();
    return files
        .follow(configuration())
        .map(own -> zone == null || own.zone().isPresent() ? own : own.withZone(zone));
  }
}
