package dev.prone.cli;

import dev.prone.examples.ForecastPlot;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The forms that a forecast or a simulation can take, besides text. */
final class ResultOptions {
  @Option(names = "--json", description = "Print JSON: each stream's forecast, or a run's scores.")
  boolean json;

  @Option(names = "--csv", description = "Print CSV, with a row for each step.")
  boolean csv;

  @Option(names = "--plot", paramLabel = "OUT.png", description = "Draw it beside the readings.")
  @Nullable Path plot;

  void check(List<Path> inputs) throws IOException {
    if (json && csv) {
      throw new BadInputException("--json and --csv both say what to print. Give one.");
    }
    if (plot != null) {
      OutputFiles.check(List.of(plot), inputs);
      ForecastPlot.check(plot);
    }
  }
}
