package dev.prone.cli;

import dev.prone.forecast.Reading;
import dev.prone.forecast.Snapshot;
import dev.prone.support.BadInputException;
import dev.prone.support.TextTable;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reads files as one stream, each a new trajectory. */
final class SingleStream {
  private static final int MAX_LISTED = 5;

  @Option(
      names = "--only",
      paramLabel = "STREAM",
      description = "The one to read, of a file that holds several streams.")
  private @Nullable String chosen;

  @Mixin FileOptions files;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  private final Set<String> streams = new LinkedHashSet<>();
  private long filesRead;

  /** The id of the latest file's stream, once a snapshot of it has been handed on. */
  String id() {
    return chosen != null ? chosen : streams.iterator().next();
  }

  void read(String file, Consumer<Snapshot> sink) {
    String trajectory = spec.name() + " " + filesRead++ + " ";
    streams.clear();
    files.read(
        file,
        spec.commandLine().getErr(),
        (stream, snapshot) -> {
          if (isWanted(file, stream)) {
            sink.accept(within(trajectory, snapshot));
          }
        });
    if (!streams.contains(id())) {
      throw new BadInputException(
          "'" + file + "' has no stream '" + chosen + "'. Choose from " + listed() + ".");
    }
  }

  private boolean isWanted(String file, String stream) {
    boolean wanted = chosen == null || chosen.equals(stream);
    if (!streams.contains(stream) && (wanted || streams.size() < MAX_LISTED)) {
      streams.add(stream);
    }
    if (chosen == null && streams.size() > 1) {
      throw new BadInputException(
          "'%s' holds several streams, such as %s. Choose one with --only."
              .formatted(file, listed()));
    }
    return wanted;
  }

  private static Snapshot within(String run, Snapshot snapshot) {
    return snapshot instanceof Reading reading
        ? reading.inTrajectory(reading.trajectory() == null ? run : run + reading.trajectory())
        : snapshot;
  }

  private String listed() {
    return TextTable.printable("'" + String.join("', '", streams) + "'");
  }
}
