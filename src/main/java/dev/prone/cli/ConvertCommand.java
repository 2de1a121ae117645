package dev.prone.cli;

import dev.prone.format.input.Input;
import dev.prone.format.input.SnapshotFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = "Prints the readings of a file as JSON Lines, to show how it is understood.")
final class ConvertCommand extends Subcommand {
  /** Asking whether the output still has a reader flushes it, so it is asked once per so many. */
  private static final int VALUES_PER_CHECK = 4096;

  @Parameters(paramLabel = "FILE", description = FileOptions.RECORDING)
  private String file;

  @Mixin private RulesOption rules;

  @Mixin private FileOptions options;

  private long unchecked;

  @Override
  void run() throws IOException {
    rules.applyTo(options);
    try (Progress progress = Progress.besideOutput(err())) {
      options.readInputs(file, progress, this::write);
    } catch (CancellationException e) {
      // The output takes no more. StandardOutput knows whether that is a failure.
    }
  }

  private void write(Input input) {
    out().write(new String(SnapshotFormat.json(input), StandardCharsets.UTF_8));
    out().write('\n');
    unchecked += input.snapshot().channels().size();
    if (unchecked >= VALUES_PER_CHECK) {
      unchecked = 0;
      if (out().checkError()) {
        throw new CancellationException();
      }
    }
  }
}
