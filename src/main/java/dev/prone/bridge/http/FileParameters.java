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
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request's parameters, which are named as the options of {@code prone replay} are.
 *
 * @param file its name, which only names things and is never opened
 * @param replaces the earlier replay whose place this one takes
 * @param describeAFile whether there are others than {@code stream}
 */
record FileParameters(
    @Nullable String file,
    @Nullable String trajectory,
    IfExists ifExists,
    @Nullable ReplayTag replaces,
    ReadOptions options,
    boolean describeAFile) {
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

  static FileParameters of(Map<String, List<String>> given) {
    for (String name : given.keySet()) {
      if (!NAMES.contains(name)) {
        throw RefusedException.badInput(
            "There is no parameter " + Json.quoted(name) + ".",
            "Give any of " + String.join(", ", NAMES) + ".");
      }
    }
    ReadOptions.Words words = new ReadOptions.Words(name -> given.getOrDefault(name, List.of()));
    Optional.ofNullable(words.text("trajectory")).ifPresent(Replay::requireTrajectory);
    IfExists choice =
        words.parsed(
            "existing",
            "join, replace or refuse",
            word -> IfExists.valueOf(word.toUpperCase(Locale.ROOT)));
    return new FileParameters(
        words.text("file"),
        words.text("trajectory"),
        Objects.requireNonNullElse(choice, IfExists.JOIN),
        words.parsed(
            "replaces",
            "the field 'replay' of an earlier answer",
            id ->
                Optional.ofNullable(ReplayTag.parse(id))
                    .orElseThrow(IllegalArgumentException::new)),
        ReadOptions.parse(words.given()),
        !Set.of("stream").containsAll(given.keySet()));
  }

  /** Whether the body is a recording, and not the latest rows of a logger that goes on sending. */
  boolean isReplay() {
    return file != null || trajectory != null;
  }

  /** For the readings that name none. */
  @Nullable String stream() {
    return options.stream() != null || file == null
        ? options.stream()
        : Recording.streamNamedAfter(file);
  }
}
