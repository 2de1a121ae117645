package dev.prone.cli;

import dev.prone.format.Configuration;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The configuration, for a command that reads files and needs no settings for streams. */
final class RulesOption {
  @Option(names = "--config", paramLabel = "FILE", description = "YAML with rules under 'records'.")
  private @Nullable Path file;

  void applyTo(FileOptions files) {
    if (file != null) {
      files.follow(Configuration.read(file));
    }
  }
}
