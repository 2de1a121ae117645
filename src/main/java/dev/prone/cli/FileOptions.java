package dev.prone.cli;

import dev.prone.forecast.RejectedException.Reason;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import dev.prone.format.input.Input;
import dev.prone.format.input.RecordRules;
import dev.prone.recording.DateOrder;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Recording;
import dev.prone.recording.file.Scratch;
import dev.prone.support.BadInputException;
import dev.prone.support.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options of every command that reads recordings. {@link ReadOptions#parse} takes them by name.
 */
final class FileOptions {
  static final String RECORDING = "The recording, or - for standard input.";
  static final String RECORDINGS = "The recordings, or - for standard input.";
  private static final String STANDARD_INPUT = "-";

  @Option(
      names = "--ignore",
      paramLabel = "COLUMNS",
      description = "Columns to leave out, by name, position or pattern: anomaly,3,'qc_*'.")
  List<String> ignore = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "VALUES",
      description = "Values that mean missing, everywhere or in one column: -200,ERR,WVHT=99.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      description = "The time's columns, or none.")
  @Nullable String timeColumn;

  @Option(
      names = "--stream",
      paramLabel = "ID",
      description = "The stream's id (default: the file's name).")
  @Nullable String stream;

  @Option(
      names = "--stream-column",
      paramLabel = "NAME",
      description = "The columns that name each row's stream, or none.")
  @Nullable String streamColumn;

  @Option(
      names = "--channel-column",
      paramLabel = "NAME",
      description = "In long form (time, sensor, value), the sensor's column, or none.")
  @Nullable String channelColumn;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "plain, epoch, excel, or a pattern such as 'dd.MM.yyyy HH:mm'.")
  @Nullable String timeFormat;

  @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy, mdy or ymd.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The zone of local times and of daily cycles, such as Europe/Rome (default: UTC).")
  @Nullable String zone;

  @Option(names = "--encoding", paramLabel = "NAME", description = "Such as windows-1251 or GBK.")
  @Nullable String encoding;

  @Option(names = "--separator", paramLabel = "CHAR", description = "A character, tab or space.")
  @Nullable String separator;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, by name or position (default: the longest).")
  @Nullable String sheet;

  @Spec private CommandSpec spec;
  private final Map<String, Path> copies = new HashMap<>();
  private RecordRules rules = RecordRules.BUILT_IN;

  /** Shows a mistake before anything slow is started. */
  void check(List<String> files) {
    options(name -> true);
    for (String file : files) {
      if (!file.equals(STANDARD_INPUT)
          && (!Files.isReadable(path(file)) || Files.isDirectory(path(file)))) {
        throw new BadInputException(
            "Cannot read '" + file + "'. Give the path of a file, or - for standard input.");
      }
    }
  }

  /** Reads JSON records by this configuration's rules from now on, and returns it. */
  Configuration follow(Configuration configuration) {
    rules = configuration.records();
    return configuration;
  }

  /**
   * Hands each snapshot of a file to {@code sink} with its stream's id, under a progress bar.
   * Remarks on how the file was read go to {@code err}.
   *
   * @return how many rows or records could not be read
   */
  Map<Reason, Long> read(String file, PrintWriter err, BiConsumer<String, Snapshot> sink) {
    try (Progress progress = Progress.on(err)) {
      readInputs(file, progress, named(file, sink));
      return progress.rejections();
    }
  }

  /** The same with no remarks, for a file that is read more than once. */
  void scan(String file, PrintWriter err, BiConsumer<String, Snapshot> sink) {
    try (Progress progress = Progress.on(err).withoutRemarks()) {
      readInputs(file, progress, named(file, sink));
    }
  }

  /** As {@link #read}, with a stream only where the file names one. */
  void readInputs(String file, Progress progress, Consumer<Input> sink) {
    read(file, options(name -> true), progress, sink);
  }

  /**
   * Reads a table that is laid out in a way of its own, but has the same zone and order of dates.
   */
  void readPlain(String file, PrintWriter err, Consumer<Input> sink) {
    try (Progress progress = Progress.on(err)) {
      read(file, options(Set.of("zone", "date-order")::contains), progress, sink);
    }
  }

  private void read(String file, ReadOptions options, Progress progress, Consumer<Input> sink) {
    boolean piped = file.equals(STANDARD_INPUT);
    Recording recording = new Recording(piped ? "standard input" : file, options, rules, progress);
    if (piped && !copies.containsKey(file)) {
      recording.read(System.in, sink);
    } else {
      recording.read(copies.getOrDefault(file, path(file)), sink);
    }
  }

  private Consumer<Input> named(String file, BiConsumer<String, Snapshot> sink) {
    String id = stream != null ? stream : defaultId(file);
    return input -> sink.accept(input.stream() == null ? id : input.stream(), input.snapshot());
  }

  /** Lets a pipe be read again, by copying it. */
  void keep(String file, Scratch scratch) throws IOException {
    if (!isRegular(file)) {
      Path copy = scratch.newFile();
      try (InputStream in =
              file.equals(STANDARD_INPUT) ? System.in : Files.newInputStream(path(file));
          OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      copies.put(file, copy);
    }
  }

  @Nullable ZoneId zone() {
    return options("zone"::equals).zone();
  }

  static String defaultId(String file) {
    Path name = path(file).getFileName();
    return file.equals(STANDARD_INPUT) || name == null
        ? "stdin"
        : Recording.streamNamedAfter(name.toString());
  }

  /** Whether it can be read again, unlike a pipe. */
  static boolean isRegular(String file) {
    return !file.equals(STANDARD_INPUT) && Files.isRegularFile(path(file));
  }

  private static Path path(String file) {
    try {
      return Path.of(file);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          "Cannot open " + file + ". If its name is not ASCII, set LC_ALL=C.UTF-8, or pipe it in.",
          e);
    }
  }

  private ReadOptions options(Predicate<String> used) {
    if (stream != null && streamColumn != null && !streamColumn.equals(ReadOptions.NONE)) {
      throw new BadInputException("--stream and --stream-column both name the stream. Give one.");
    }
    if (stream != null && (stream.isEmpty() || stream.length() > Limits.NAME_LENGTH)) {
      throw new BadInputException(
          "--stream needs an id of 1 to " + Limits.NAME_LENGTH + " characters.");
    }
    return ReadOptions.parse(
        name -> used.test(name) ? values(spec.findOption("--" + name)) : List.of());
  }

  private static List<String> values(OptionSpec option) {
    return option.isMultiValue()
        ? option.getValue()
        : Stream.ofNullable(option.<Object>getValue()).map(Object::toString).toList();
  }
}
