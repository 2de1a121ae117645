package dev.prone.cli;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.forecast.time.Plans;
import dev.prone.format.Configuration;
import dev.prone.support.BadInputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The controls that lie apart from a stream's rows: in a table, or in the stream that supplies
 * them.
 */
final class PlanOption {
  @Option(
      names = "--plan",
      paramLabel = "FILE",
      description = "The values of the controls, past and coming, as a table at any step.")
  private @Nullable String file;

  private final List<Reading> rows = new ArrayList<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final Map<String, List<Reading>> supplied = new HashMap<>();

  void read(FileOptions options, PrintWriter err) {
    if (file != null) {
      options.readPlain(
          file,
          err,
          input -> {
            if (input.snapshot() instanceof Reading row) {
              rows.add(row);
              columns.addAll(row.channels());
            }
          });
    }
  }

  /** Keeps a row if its stream only supplies controls, and tells whether it does. */
  boolean supplies(String stream, Snapshot row, Configuration configuration) {
    List<String> controls = configuration.settingsFor(stream).supplies();
    if (!controls.isEmpty()) {
      Plans.requireSupply(row, controls);
      supplied.computeIfAbsent(stream, any -> new ArrayList<>()).add((Reading) row);
    }
    return !controls.isEmpty();
  }

  /** The rows for a stream: those of its supplier, and then the table's. */
  List<Reading> rowsFor(Settings settings) {
    String supplier = settings.controlsFrom().orElse(null);
    if (supplier != null && file == null && !supplied.containsKey(supplier)) {
      throw new BadInputException(
          "The controls come from the stream '"
              + supplier
              + "', which is in none of the recordings. Give its file with --plan.");
    }
    return Stream.concat(
            supplied.getOrDefault(supplier, List.of()).stream(),
            rowsFor(settings.controls()).stream())
        .toList();
  }

  /** The table's rows. Columns that are no controls are passed over, unless a control has none. */
  List<Reading> rowsFor(List<String> controls) {
    if (controls.isEmpty() || !columns.containsAll(controls)) {
      try {
        Plans.refuseUnknown(
            columns.stream().filter(name -> !controls.contains(name)).toList(), controls);
      } catch (BadInputException e) {
        throw new BadInputException(file + ": " + e.getMessage(), e);
      }
    }
    return rows;
  }
}
