package dev.prone.cli;

import dev.prone.format.Configuration;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that learns. */
final class LearningOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "YAML settings for the streams. Without it, everything is automatic.")
  private @Nullable Path file;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "Steps to forecast ahead, for every stream (default: as configured, or 24).")
  private @Nullable Integer horizon;

  Configuration configuration() {
    Configuration read = file == null ? Configuration.DEFAULTS : Configuration.read(file);
    return horizon == null ? read : read.withHorizon(horizon);
  }
}
