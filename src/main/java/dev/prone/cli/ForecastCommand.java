package dev.prone.cli;

import dev.prone.examples.ForecastPlot;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import dev.prone.format.input.Input;
import dev.prone.format.output.RecordFormat;
import dev.prone.recording.records.Entry;
import dev.prone.recording.records.Spool;
import dev.prone.support.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "forecast",
    description = {
      "Learns from recordings, and prints what comes next.",
      "A file with the same channels as the one before it, and later times, continues it."
    },
    footer =
        "%nExample:%n  prone forecast meter.xlsx --horizon 7d --csv --plot week.png > week.csv")
final class ForecastCommand extends Subcommand {
  @Parameters(arity = "1..*", paramLabel = "FILE", description = FileOptions.RECORDINGS)
  private List<String> recordings;

  @Mixin private ResultOptions result;
  @Mixin private PlanOption plan;
  @Mixin private LearningOptions learning;
  @Mixin private FileOptions files;

  private final Map<String, LearnedStream> streams = new LinkedHashMap<>();

  /** The streams of the latest file, by the ids that it gave them. */
  private final Map<String, LearnedStream> ofFile = new HashMap<>();

  private int fileNumber;

  /** The stream of the file before, if that file named none of its own. */
  private @Nullable LearnedStream unnamed;

  @Override
  void run() throws IOException {
    result.check(inputs());
    files.check(recordings);
    Configuration configuration = learning.configure(files);
    plan.read(files, err());
    // A supplier of controls may come last, so where there is one, the other rows wait for it.
    try (Spool waiting = new Spool()) {
      for (int number = 0; number < recordings.size(); number++) {
        read(number, configuration, waiting);
      }
      waiting.drain(row -> learn((int) row.line(), row.input(), configuration));
    }
    endOfFile();
    streams.forEach((name, stream) -> stream.remarks().forEach(said -> tell(name + ": " + said)));
    List<LearnedStream> learned =
        streams.values().stream().filter(LearnedStream::hasForecast).toList();
    if (learned.isEmpty()) {
      throw new BadInputException("No row could be used; see the reasons above.");
    }
    present(learned);
  }

  private void read(int number, Configuration configuration, Spool waiting) {
    files.read(
        recordings.get(number),
        err(),
        (id, snapshot) -> {
          try {
            if (!configuration.hasSuppliers()) {
              learn(number, new Input(id, snapshot), configuration);
            } else if (!plan.supplies(id, snapshot, configuration)) {
              waiting.add(new Entry(new Input(id, snapshot), number));
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private void learn(int number, Input row, Configuration configuration) {
    if (number != fileNumber) {
      endOfFile();
      fileNumber = number;
    }
    ofFile
        .computeIfAbsent(row.stream(), id -> streamFor(id, row.snapshot(), configuration))
        .add(row.snapshot());
  }

  private void endOfFile() {
    ofFile.values().forEach(LearnedStream::endOfFile);
    unnamed = ofFile.get(FileOptions.defaultId(recordings.get(fileNumber)));
    ofFile.clear();
  }

  private LearnedStream streamFor(String id, Snapshot first, Configuration configuration) {
    String file = recordings.get(fileNumber);
    boolean afterFile = id.equals(FileOptions.defaultId(file)) && files.stream == null;
    if (afterFile && unnamed != null && unnamed.isContinuedBy(first)) {
      tell(file + " goes on where '" + unnamed.name() + "' ends, so they are one stream.");
      return unnamed;
    }
    // Files of one name in several folders are not one stream.
    String name = afterFile && streams.containsKey(id) ? file : id;
    Settings settings = configuration.settingsFor(id);
    return streams.computeIfAbsent(
        name,
        any ->
            new LearnedStream(
                name, new Learner(settings), plan.rowsFor(settings), result.plot != null));
  }

  private void present(List<LearnedStream> learned) throws IOException {
    if (result.csv) {
      ForecastCsv.print(learned, out());
    } else if (result.json) {
      learned.forEach(stream -> print(RecordFormat.forecast(stream.name(), stream.forecast())));
    } else {
      for (LearnedStream stream : learned) {
        out().print(stream == learned.get(0) ? "" : System.lineSeparator());
        ForecastTable.print(stream, out());
      }
    }
    if (result.plot != null) {
      ForecastPlot picture = new ForecastPlot();
      learned.forEach(stream -> stream.drawOn(picture));
      tell(picture.write(result.plot));
    }
  }
}
