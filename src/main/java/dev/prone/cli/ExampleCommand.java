package dev.prone.cli;

import dev.prone.examples.Example;
import dev.prone.examples.Report;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "example",
    description = "Reproduces a system of the paper, and prints its figures beside the paper's.")
final class ExampleCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "NAME", description = "cubic-map, cat-map, double-gyre, lorenz or wake.")
  private String name;

  @Option(names = "--json", description = "Print the figures as one JSON object.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the plots here, with the data and the configuration to replay.")
  private @Nullable Path folder;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "For wake: also study the simulated cylinder wake whose cylinder_uv.npy and cylinder_xy.npy are here.")
  private @Nullable Path simulation;

  @Override
  public void run() {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    Example example = Example.named(name);
    try {
      if (folder != null) {
        Files.createDirectories(folder);
      }
      Report report = simulation == null ? example.run() : example.run(simulation);
      spec.commandLine().getOut().println(json ? report.json() : report.text());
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
    PrintWriter err = spec.commandLine().getErr();
    List<Path> data = report.writeData(into);
    data.forEach(file -> err.println("Wrote " + file));
    if (Report.canPlot()) {
      report.writePlots(into).forEach(file -> err.println("Wrote " + file));
    } else {
      err.println(
          "No plots were drawn: Java finds no fonts here. Install fontconfig and a font"
              + " (on Debian: fontconfig fonts-dejavu-core), and run this again.");
    }
    err.println("The end of " + data.get(0) + " has the commands that replay the data.");
  }
}
