package dev.prone.cli;

import dev.prone.backtest.Backtest;
import dev.prone.backtest.Backtest.Protocol;
import dev.prone.backtest.BacktestJson;
import dev.prone.backtest.BacktestOutput;
import dev.prone.backtest.BacktestReport;
import dev.prone.backtest.BacktestText;
import dev.prone.backtest.FieldTrace;
import dev.prone.backtest.Result;
import dev.prone.backtest.RowRange;
import dev.prone.backtest.Trace;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.format.config.Geometry;
import dev.prone.format.config.GeometrySource;
import dev.prone.recording.Geometries;
import dev.prone.recording.file.Scratch;
import dev.prone.support.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "backtest",
    description = "Shows how well the service would have forecast a recording.",
    footer = "%nExample:%n  prone backtest pump.csv --horizon 60 --ignore label --report pump.html")
final class BacktestCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = FileOptions.RECORDING)
  private String file;

  @Option(names = "--json", description = "Print the results as JSON.")
  private boolean json;

  @Option(names = "--report", paramLabel = "OUT.html", description = "Draw the results in a page.")
  private @Nullable Path report;

  @Option(names = "--forecasts", paramLabel = "OUT.jsonl", description = "Write the forecasts.")
  private @Nullable Path forecasts;

  @Option(names = "--alerts", paramLabel = "OUT.jsonl", description = "Write the alerts.")
  private @Nullable Path alerts;

  @Option(names = "--known-controls", description = "Tell each forecast the coming controls.")
  private boolean knownControls;

  @Option(
      names = "--score-rows",
      paramLabel = "FROM:TO",
      description =
          "Score the targets in these rows, from 0 and without TO (default: all but a fifth).")
  private @Nullable RowRange targetRows;

  @Option(
      names = {"--standardise-rows", "--standardize-rows"},
      paramLabel = "FROM:TO",
      description = "Also give one MSE for all channels, each z-scored by these rows.")
  private @Nullable RowRange standardRows;

  @Option(
      names = "--season",
      paramLabel = "STEPS",
      description =
          "The cycle of the seasonal naive forecast and of MASE (default: by the calendar).")
  private @Nullable Integer season;

  @Option(
      names = "--shape",
      paramLabel = "SIZE",
      split = ",",
      description = "Draw each row as a field of this shape, such as 40,100 or 40,100,2.")
  private List<Integer> shape = new ArrayList<>();

  @Option(names = "--mesh", paramLabel = "FILE", description = "Or on these points, x and y a row.")
  private @Nullable Path mesh;

  @Mixin private PlanOption plan;
  @Mixin private LearningOptions learning;
  @Mixin private FileOptions files;

  private final Map<String, Extent> streams = new LinkedHashMap<>();

  /** A stream's size, and its place among the file's streams. */
  private record Extent(int index, long rows, int width) {
    Extent plus(Extent more) {
      return new Extent(index, rows + more.rows, Math.max(width, more.width));
    }
  }

  @Override
  void run() throws IOException {
    if (season != null && season < 1) {
      throw new BadInputException("--season is " + season + "; give a number of steps, such as 24");
    }
    files.check(List.of(file));
    Configuration configuration = learning.configure(files);
    OutputFiles.check(
        Stream.of(forecasts, alerts, report).filter(Objects::nonNull).toList(), inputs());
    plan.read(files, err());
    try (Scratch scratch = new Scratch()) {
      files.keep(file, scratch);
      Map<Reason, Long> unreadable = measure(configuration);
      present(backtest(configuration), unreadable);
    }
  }

  /** A first pass, since where the first fifth ends depends on how many rows there are. */
  private Map<Reason, Long> measure(Configuration configuration) {
    Map<Reason, Long> unreadable =
        files.read(
            file,
            err(),
            (stream, snapshot) -> {
              if (!plan.supplies(stream, snapshot, configuration)) {
                Extent row = new Extent(streams.size(), 1, snapshot.channels().size());
                streams.merge(stream, row, Extent::plus);
              }
            });
    if (knownControls
        && streams.keySet().stream()
            .allMatch(s -> configuration.settingsFor(s).controls().isEmpty())) {
      throw new BadInputException(
          "--known-controls is given, but no stream has any. Name them under 'controls' in the --config file.");
    }
    return unreadable;
  }

  private List<Result> backtest(Configuration configuration) throws IOException {
    Function<String, Optional<Geometry>> geometries = geometries(configuration);
    Map<String, Backtest> running = new HashMap<>();
    Map<String, Result> results = new HashMap<>();
    try (BacktestOutput output = new BacktestOutput(forecasts, alerts, err())) {
      files.scan(
          file,
          err(),
          (stream, snapshot) -> {
            Extent extent = streams.get(stream);
            if (extent == null || results.containsKey(stream)) {
              return; // It only supplies controls, or a logger has added the row meanwhile.
            }
            Backtest backtest =
                running.computeIfAbsent(
                    stream, id -> start(id, extent, configuration, geometries.apply(id), output));
            if (backtest.add(snapshot) == extent.rows()) {
              results.put(stream, backtest.finish());

              running.remove(stream);
            }
          });
    }
    if (results.size() < streams.size()) {
      throw new BadInputException("'" + file + "' shrank while it was read. Backtest a copy.");
    }
    return streams.keySet().stream().map(results::get).toList();
  }

  /** Where each stream's values lie: as the options say, or else as configured. */
  private Function<String, Optional<Geometry>> geometries(Configuration configuration) {
    if (report == null) {
      return stream -> Optional.empty();
    }
    Optional<Geometry> given = Geometries.of(new GeometrySource(shape, mesh));
    return given.isPresent() ? stream -> given : new Geometries(configuration)::of;
  }

  private Backtest start(
      String stream,
      Extent extent,
      Configuration configuration,
      Optional<Geometry> geometry,
      BacktestOutput output) {
    Protocol protocol =
        new Protocol(knownControls, targetRows, standardRows, season == null ? 0 : season);
    Trace trace =
        report == null
            ? Trace.none()
            : BacktestReport.trace(extent.index(), streams.size(), extent.rows(), extent.width());
    Settings settings = configuration.settingsFor(stream);
    Backtest backtest = new Backtest(stream, extent.rows(), settings, protocol, trace, output);
    backtest.join(plan.rowsFor(settings));
    if (geometry.isPresent() && BacktestReport.draws(extent.index())) {
      backtest.draw(new FieldTrace(geometry.get(), extent.rows()));
    }
    return backtest;
  }

  private void present(List<Result> results, Map<Reason, Long> unreadable) throws IOException {
    String title = file.equals("-") ? "standard input" : new File(file).getName();
    if (results.stream().allMatch(result -> result.accepted() == 0)) {
      throw new BadInputException("No row of " + title + " could be used; see the reasons above.");
    }
    // A record that cannot be read names no stream, so it is a stream's only if there is no other.
    boolean alone = results.size() == 1;
    if (alone) {
      results.get(0).addUnreadable(unreadable);
    }
    if (json) {
      out().println(BacktestJson.of(results, alone ? Map.of() : unreadable));
    } else {
      BacktestText.print(results, out());
    }
    if (report != null) {
      BacktestReport.write(report, title, results);
      tell("Wrote the report " + report);
    }
  }
}
