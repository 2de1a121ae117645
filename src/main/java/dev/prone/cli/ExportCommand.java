package dev.prone.cli;

import dev.prone.forecast.Learner;
import dev.prone.format.StateFormat;
import dev.prone.streams.client.Exports;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description =
        "Writes all that a stream has learned to a file, for import or predict. The learner need not be running.",
    defaultValueProvider = Environment.class)
final class ExportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ClientOptions client;

  @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Parameters(index = "1", paramLabel = "FILE", description = "The state file to write.")
  private Path file;

  @Override
  public Integer call() throws IOException {
    OutputFiles.checkState(file, List.of());
    KafkaFailures.explaining(
        client.cluster(),
        cluster ->
            write(Exports.learner(cluster, stream).orElseThrow(() -> Requests.unknown(stream))));
    return ExitCode.OK;
  }

  private void write(Learner learner) {
    try {
      Files.write(file, StateFormat.write(learner));
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + file + " (" + e + "). Choose another path.", e);
    }
    spec.commandLine()
        .getErr()
        .println(
            "Wrote what "
                + learner.accepted()
                + " inputs taught '"
                + stream
                + "' to "
                + file
                + ".");
  }
}
