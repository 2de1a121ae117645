package dev.prone.cli;

import dev.prone.examples.Example;
import dev.prone.examples.Plot;
import dev.prone.examples.Report;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "example",
    description = "Reproduces a system of the paper, and prints its figures beside the paper's.")
final class ExampleCommand extends Subcommand {

  @Parameters(paramLabel = "NAME", description = "cubic-map, cat-map, double-gyre, lorenz or wake.")
  private String name;

  @Option(names = "--json", description = "Print the figures as one JSON object.")
  private boolean json;

  @Option(names = "--out", paramLabel = "DIR", description = "Write its plots and data here.")
  private @Nullable Path folder;

  @Option(names = "--data", paramLabel = "DIR", description = "For wake: a cylinder's flow to add.")
  private @Nullable Path simulation;

  @Override
  void run() {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    Example example = Example.named(name);
    try {
      if (folder != null) {
        Files.createDirectories(folder);
      }
      Report report = example.run(simulation);
      if (json) {
        print(report.json());
      } else {
        report.print(out());
      }
      if (folder != null) {
        write(report, folder);
      }
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write to " + folder + " (" + e + "). Give --out a folder that you may write to.",
          e);
    }
  }

  private void write(Report report, Path into) throws IOException {

    List<Path> data = report.writeData(into);
    data.forEach(file -> tell("Wrote " + file));
    if (Plot.canBeDrawn()) {
      report.writePlots(into).forEach(file -> tell("Wrote " + file));
    } else {
      tell(
          "No plots were drawn: Java finds no fonts here. Install fontconfig and a font"
              + " (on Debian: fontconfig fonts-dejavu-core), and run this again.");
    }
    tell("The end of " + data.get(0) + " has the commands that replay the data.");
  }
}
