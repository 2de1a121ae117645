package dev.prone.cli;

import dev.prone.backtest.Simulation;
import dev.prone.examples.SimulationPlot;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Model;
import dev.prone.forecast.Reading;
import dev.prone.format.output.Json;
import dev.prone.support.BadInputException;
import dev.prone.support.Digits;
import dev.prone.support.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "simulate",
    description = {
      "Runs a saved model freely on a file's controls, and scores it against the file's outputs.",
      "After the first rows it sees only its own results. With no outputs, it tells what would happen."
    },
    footer = "%nExample:%n  prone simulate model.json test2.csv --plot run.png")
final class SimulateCommand extends SavedModelCommand {
  private static final int MAX_LISTED = 50;

  @Mixin private ResultOptions result;

  @Override
  void run(Learner learner) throws IOException {
    String cure = "The state has learned nothing yet. Fit it on more rows.";
    run(learner.model().orElseThrow(() -> new BadInputException(cure)));
  }

  @Override
  void run(Model model) throws IOException {
    result.check(inputs());
    ZoneId zone = Objects.requireNonNullElse(input.files.zone(), ZoneOffset.UTC);
    SimulationPlot picture = new SimulationPlot(model.layout());
    Simulation simulation =
        new Simulation(
            model,
            (index, row, simulated) -> {
              picture.row(index, row, simulated);
              if (result.csv) {
                ForecastCsv.printSimulated(
                    model.layout().outputs(), index, row, simulated, zone, out());
              }
            });
    input.read(
        recording,
        snapshot -> {
          if (!(snapshot instanceof Reading reading)) {
            throw new BadInputException(
                "'" + recording + "' holds pairs. A run needs a table of readings in a row.");
          }
          simulation.add(reading);
        });
    if (simulation.guessedStart()) {
      tell("An output has no value in the first row, so it starts in the middle of its range.");
    }
    Doubts.extrapolation(simulation.extrapolated()).forEach(this::tell);
    if (result.json) {
      print(json(simulation));
    } else {
      summarise(simulation, result.csv ? err() : out());
    }
    if (result.plot != null) {
      picture.write(result.plot, zone);
      tell("Wrote the plot " + result.plot);
    }
  }

  private static byte[] json(Simulation simulation) {
    record Channel(long scored, double rmse, double spread) {}
    record Whole(
        long rows, double rmse, Collection<String> extrapolated, Map<String, Channel> channels) {}
    Map<String, Channel> channels = new LinkedHashMap<>();
    simulation
        .scores()
        .forEach(
            each ->
                channels.put(
                    each.channel(), new Channel(each.scored(), each.rmse(), each.spread())));
    DoubleStream squares =
        simulation.scores().stream().mapToDouble(score -> score.rmse() * score.rmse());
    double rmse = Math.sqrt(squares.filter(Double::isFinite).average().orElse(Double.NaN));
    return Json.write(new Whole(simulation.rows(), rmse, simulation.extrapolated(), channels));
  }

  private static void summarise(Simulation simulation, PrintWriter out) {
    out.println("The model ran freely over " + Digits.counted(simulation.rows(), "row") + ".");
    if (simulation.scores().stream().allMatch(score -> score.scored() == 0)) {
      out.println(
          "The file has no outputs to score it by. --csv prints the run, and --plot draws it.");
      return;
    }
    TextTable table = new TextTable("Channel", "Rows scored", "RMSE", "Spread");
    for (Simulation.Score each : simulation.scores().stream().limit(MAX_LISTED).toList()) {
      table.add(
          each.channel(),
          each.scored(),
          Digits.text(each.rmse(), 4),
          Digits.text(each.spread(), 4));
    }
    out.println();
    table.printFigures(out);
    out.println();
    out.println("RMSE is the typical miss, and spread is that of knowing only the channel's mean.");
  }
}
