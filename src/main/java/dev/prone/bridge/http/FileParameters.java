package dev.prone.bridge.http;

import dev.prone.bridge.RefusedException;
import dev.prone.format.output.Json;
import dev.prone.recording.ReadOptions;
import dev.prone.recording.Recording;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.client.IfExists;
import dev.prone.streams.client.Replay;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request's parameters, which are named as the options of {@code prone replay} are. */
final class FileParameters {
  private static final List<String> NAMES =
      List.of(
          "stream",
          "file",
          "trajectory",
          "existing",
          "replaces",
          "ignore",
          "missing",
          "time-column",
          "stream-column",
          "channel-column",
          "time-format",
          "date-order",
          "zone",
          "encoding",
          "separator",
          "decimal",
          "sheet");

  private final Map<String, List<String>> given;

  FileParameters(Map<String, List<String>> given) {
    this.given = given;
    for (String name : given.keySet()) {
      if (!NAMES.contains(name)) {
        throw RefusedException.badInput(
            "There is no parameter " + Json.quoted(name) + ".",
            "Give any of " + String.join(", ", NAMES) + ".");
      }
    }
    Optional.ofNullable(trajectory()).ifPresent(Replay::requireTrajectory);
  }

  boolean describeAFile() {
    return given.keySet().stream().anyMatch(name -> !name.equals("stream"));
  }

  @Nullable String stream() {
    return text("stream");
  }

  /** The file's name. It only names things, and is never opened. */
  @Nullable String file() {
    return text("file");
  }

  /** Whether the body is a recording, and not the latest rows of a logger that goes on sending. */
  boolean isReplay() {
    return file() != null || trajectory() != null;
  }

  @Nullable String trajectory() {
    return text("trajectory");
  }

  IfExists ifExists() {
    IfExists choice =
        parsed(
            "existing",
            "join, replace or refuse",
            word -> IfExists.valueOf(word.toUpperCase(Locale.ROOT)));
    return choice == null ? IfExists.JOIN : choice;
  }

  /** The earlier replay whose place this one takes. */
  @Nullable ReplayTag replaces() {
    return parsed(
        "replaces",
        "the field 'replay' of an earlier answer",
        id -> Optional.ofNullable(ReplayTag.parse(id)).orElseThrow());
  }

  /** For the readings that name no stream. */
  @Nullable String usualStream() {
    String file = file();
    return stream() != null || file == null ? stream() : Recording.streamNamedAfter(file);
  }

  ReadOptions options() {
    return ReadOptions.parse(name -> given.getOrDefault(name, List.of()));
  }

  private @Nullable String text(String name) {
    List<String> values = given.getOrDefault(name, List.of());
    return values.isEmpty() ? null : values.get(values.size() - 1);
  }

  private <T> @Nullable T parsed(String name, String choices, Function<String, T> parser) {
    String value = text(name);
    try {
      return value == null ? null : parser.apply(value);
    } catch (IllegalArgumentException | NoSuchElementException e) {
      throw RefusedException.badInput(
          "The parameter " + name + " is " + Json.quoted(String.valueOf(value)) + ".",
          "Give " + choices + ".");
    }
  }
}
