package dev.prone.cli;

import dev.prone.forecast.Learner;
import dev.prone.format.StateFormat;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Exports;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes all that a stream has learned to a file, even with no learner running.")
final class ExportCommand extends ClusterCommand {
  @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's id.")
  private String stream;

  @Parameters(index = "1", paramLabel = "FILE", description = "The state file to write.")
  private Path file;

  @Override
  void run(Cluster cluster) throws IOException {
    OutputFiles.checkState(file, List.of());
    Learner learner = Exports.learner(cluster, stream).orElseThrow(() -> unknown(stream));
    try {
      Files.write(file, StateFormat.write(learner));
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + file + " (" + e + "). Choose another path.", e);
    }
    tell("Wrote what " + learner.accepted() + " inputs taught '" + stream + "' to " + file + ".");
  }
}
