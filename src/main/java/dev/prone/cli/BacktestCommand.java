package dev.prone.cli;

import dev.prone.cli.Backtest.Protocol;
import dev.prone.cli.Backtest.Result;
import dev.prone.format.Configuration;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "backtest",
    description = {
      "Shows how well a recording would have been forecast.",
      "Each row goes to the same learner as in the service, which forecasts from the rows so far. "
          + "The errors are set beside those of repeating the last value. No broker is needed."
    },
    footer = {
      "%nExamples:",
      "  prone backtest pump.csv",
      "  prone backtest pump.csv --horizon 60 --ignore label --report pump.html"
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class BacktestCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The recording, or - for standard input.")
  private String file;

  @Option(names = "--json", description = "Print the results as JSON.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "OUT.html",
      description = "Draw the forecasts against what happened, in one page that needs no network.")
  private @Nullable Path report;

  @Option(
      names = "--forecasts",
      paramLabel = "OUT.jsonl",
      description = "Write the records that the forecasts topic would get.")
  private @Nullable Path forecasts;

  @Option(
      names = "--alerts",
      paramLabel = "OUT.jsonl",
      description = "Write the records that the alerts topic would get.")
  private @Nullable Path alerts;

  @Option(
      names = "--known-controls",
      description = "Tell each forecast the coming values of the configured controls.")
  private boolean knownControls;

  @Option(
      names = "--score-rows",
      paramLabel = "FROM:TO",
      converter = RowRange.Converter.class,
      description =
          "Score the forecasts whose targets all lie in these rows, counted from 0 and without TO "
              + "(default: those made after the first fifth of the rows).")
  private @Nullable RowRange targetRows;

  @Option(
      names = {"--standardise-rows", "--standardize-rows"},
      paramLabel = "FROM:TO",
      converter = RowRange.Converter.class,
      description = "Also give one MSE for all channels, each z-scored by these rows.")
  private @Nullable RowRange standardRows;

  @Mixin private LearningOptions learning;
  @Mixin private FileOptions files;
  @Spec private CommandSpec spec;

  /** A stream's size, and its place among the file's streams. */
  private record Extent(int index, long rows, int width) {
    Extent plus(Extent more) {
      return new Extent(index, rows + more.rows, Math.max(width, more.width));
    }
  }

  @Override
  public Integer call() throws IOException {
    Configuration configuration = learning.configuration();
    BacktestOutput.check(
        given(forecasts, alerts, report),
        given(
            Path.of(file.equals("-") ? "/dev/stdin" : file),
            spec.findOption("--config").getValue()));
    List<Result> results;
    try (RereadableFile input = RereadableFile.of(file)) {
      Map<String, Extent> streams = measure(input.path());
      checkControls(streams, configuration);
      try (BacktestOutput output =
          new BacktestOutput(forecasts, alerts, spec.commandLine().getErr())) {
        results = run(input.path(), streams, configuration, output);
      }
    }
    if (results.stream().allMatch(result -> result.accepted() == 0)) {
      throw new BadInputException("No row of '" + file + "' could be used; see the reasons above.");
    }
    present(results);
    return ExitCode.OK;
  }

  private static List<Path> given(@Nullable Path... paths) {
    return Stream.of(paths).filter(Objects::nonNull).toList();
  }

  /** A first pass, since where the first fifth ends depends on how many rows there are. */
  private Map<String, Extent> measure(String path) {
    Map<String, Extent> streams = new LinkedHashMap<>();
    files.read(
        path,
        new PrintWriter(Writer.nullWriter()),
        (stream, snapshot) ->
            streams.merge(
                stream, new Extent(streams.size(), 1, snapshot.channels().size()), Extent::plus));
    return streams;
  }

  private void checkControls(Map<String, Extent> streams, Configuration configuration) {
    if (knownControls
        && streams.keySet().stream()
            .allMatch(s -> configuration.settingsFor(s).controls().isEmpty())) {
      throw new BadInputException(
          "--known-controls is given, but no stream of '"
              + file
              + "' has controls. Name them under 'controls' in the --config file.");
    }
  }

  private List<Result> run(
      String path,
      Map<String, Extent> streams,
      Configuration configuration,
      BacktestOutput output) {

    Map<String, Backtest> running = new HashMap<>();
    Map<String, Result> results = new HashMap<>();
    files.read(
        path,
        spec.commandLine().getErr(),
        (stream, snapshot) -> {
          Extent extent = streams.get(stream);
          if (extent == null || results.containsKey(stream)) {
            return; // A logger has added this row since the first pass.
          }
          Backtest backtest =
              running.computeIfAbsent(
                  stream, id -> start(id, extent, streams.size(), configuration, output));
          if (backtest.add(snapshot) == extent.rows()) {
            results.put(stream, backtest.finish());
            running.remove(stream);
          }
        });
    if (results.size() < streams.size()) {
      throw new BadInputException(
          "'" + file + "' shrank while it was read. Backtest a copy of it.");
    }
    return streams.keySet().stream().map(results::get).toList();
  }

  private Backtest start(
      String stream,
      Extent extent,
      int streams,
      Configuration configuration,
      BacktestOutput output) {
    Protocol protocol = new Protocol(knownControls, targetRows, standardRows);
    Trace trace =
        report == null
            ? Trace.none()
            : BacktestReport.trace(extent.index(), streams, extent.rows(), extent.width());
    return new Backtest(
        stream, extent.rows(), configuration.settingsFor(stream), protocol, trace, output);
  }

  private void present(List<Result> results) throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(BacktestJson.of(results));
    } else {
      BacktestText.print(results, out);
    }
    if (report != null) {
      String title =
          file.equals("-") ? "standard input" : String.valueOf(Path.of(file).getFileName());
      BacktestReport.write(report, title, results);
      spec.commandLine().getErr().println("Wrote the report " + report);
    }
  }
}
