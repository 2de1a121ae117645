package dev.prone.cli;

import dev.prone.forecast.Snapshot;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.ExistingStreams;
import dev.prone.streams.client.IfExists;
import dev.prone.streams.client.Replay;
import dev.prone.streams.client.Sender;
import dev.prone.support.BadInputException;
import dev.prone.support.TextTable;
import java.io.Console;
import java.io.PrintWriter;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How recordings are sent, and how they stand to the streams that exist. */
final class ReplayOptions {
  @Option(
      names = "--trajectory",
      paramLabel = "NAME",
      description = "Send the readings as a separate run, and not by their dates.")
  private @Nullable String trajectory;

  @Option(
      names = "--existing",
      paramLabel = "CHOICE",
      description =
          "If a stream exists: join, replace or refuse (default: ask on a terminal, or join).")
  private @Nullable IfExists choice;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "1 is the recording's own pace (default: replay at once, demo slowly).")
  private @Nullable Double speed;

  /** The streams that exist, and that no snapshot has gone to yet. */
  private final Set<String> unmet = new HashSet<>();

  private boolean told;

  void check() {
    if (trajectory != null) {
      Replay.requireTrajectory(trajectory);
    }
    if (speed != null && !(speed > 0)) {
      throw new BadInputException("--speed is " + speed + "; give a positive factor, such as 60.");
    }
  }

  /** With so many seconds between snapshots, unless a speed was given. */
  Replay replay(String file, Sender sender, double seconds) {
    Replay.Pace pace = speed == null ? snapshot -> seconds : Replay.speed(speed);
    return Replay.ofFile(sender, pace, trajectory, !FileOptions.isRegular(file));
  }

  /** Settles what becomes of the streams that exist, before anything is sent. */
  synchronized void meet(
      Cluster cluster, FileOptions reading, List<String> files, PrintWriter err) {
    unmet.addAll(existing(cluster));
    Console terminal = choice == null ? Progress.terminal() : null;
    if (unmet.isEmpty() || (terminal == null && choice != IfExists.REFUSE)) {
      return;
    }
    Set<String> met = new LinkedHashSet<>();
    // A pipe can be read only once.
    for (String file : files.stream().filter(FileOptions::isRegular).toList()) {
      reading.scan(file, err, (stream, snapshot) -> met.add(stream));
    }
    met.retainAll(unmet);
    if (!met.isEmpty()) {
      choice = terminal == null ? IfExists.REFUSE : ask(terminal, met);
      if (choice == IfExists.REFUSE) {
        throw refusal(met);
      }
      // The answer was about these alone.
      unmet.retainAll(met);
    }
  }

  /** Sends a snapshot, once its stream has been dealt with as chosen. From any thread. */
  void send(String stream, Snapshot snapshot, Replay replay, PrintWriter err) {
    admit(stream, replay, err);
    replay.accept(stream, snapshot);
  }

  private synchronized void admit(String stream, Replay replay, PrintWriter err) {
    if (!unmet.remove(stream)) {
      return;
    }
    if (choice == IfExists.REFUSE) {
      throw refusal(Set.of(stream));
    } else if (choice == IfExists.REPLACE) {
      replay.forget(stream);
    } else if (choice == null && !told) {
      told = true;
      err.println(
          TextTable.printable(ExistingStreams.exist(Set.of(stream)))
              + " The readings join it. To start afresh, give --existing replace or another --stream.");
    }
  }

  private Set<String> existing(Cluster cluster) {
    try {
      return ExistingStreams.find(cluster, stream -> true, null).joined();
    } catch (AuthorizationException mayOnlyWrite) {
      if (choice != null && choice != IfExists.JOIN) {
        throw mayOnlyWrite;
      }
      return Set.of();
    }
  }

  private static IfExists ask(Console terminal, Set<String> streams) {
    String answer =
        terminal.readLine(
            "%s Add the readings [a], replace all that was learned [r], or cancel [c]? ",
            TextTable.printable(ExistingStreams.exist(streams)));
    return switch (String.valueOf(answer).strip().toLowerCase(Locale.ROOT)) {
      case "a", "add" -> IfExists.JOIN;
      case "r", "replace" -> IfExists.REPLACE;
      default -> IfExists.REFUSE;
    };
  }

  private static BadInputException refusal(Set<String> streams) {
    return new BadInputException(
        TextTable.printable(ExistingStreams.exist(streams))
            + " Give --existing join or --existing replace, or another --stream.");
  }
}
