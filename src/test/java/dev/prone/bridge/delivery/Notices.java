package dev.prone.bridge.delivery;

import dev.prone.forecast.Alert;
import dev.prone.format.output.EpisodeFormat;
import dev.prone.format.output.EpisodeFormat.OpenEpisode;
import java.time.Instant;

/** The notices of episodes that no learner raised. */
final class Notices {
  static final Instant BEGAN = Instant.parse("2026-03-01T12:00:00Z");
  static final String DASHBOARD = "https://prone.example/";

  private Notices() {}

  private static OpenEpisode episode(Alert.Kind kind, String channel) {
    return new OpenEpisode(
        new Alert(
            7, null, kind, channel, "'" + channel + "' will pass 95 at about 14:20, in 3 h.", null),
        BEGAN.toEpochMilli());
  }

  /** Of a stream that falls silent so many milliseconds after the others' beginning, or its end. */
  static Notice silence(long offset, String stream, long began, Long ended) {
    OpenEpisode episode =
        new OpenEpisode(
            new Alert(7, null, Alert.Kind.SILENT, null, "No reading.", null),
            BEGAN.toEpochMilli() + began);
    return Notice.of(
            offset,
            ended == null
                ? EpisodeFormat.beginning(stream, episode)
                : EpisodeFormat.end(stream, episode, BEGAN.toEpochMilli() + ended))
        .orElseThrow();
  }

  static Notice beginning(long offset, String stream, Alert.Kind kind, String channel) {
    return Notice.of(offset, EpisodeFormat.beginning(stream, episode(kind, channel))).orElseThrow();
  }

  static Notice beginning(long offset, String stream) {
    return beginning(offset, stream, Alert.Kind.LIMIT, "level");
  }

  /** A second after the beginning. */
  static Notice end(long offset, String stream) {
    return Notice.of(
            offset,
            EpisodeFormat.end(
                stream, episode(Alert.Kind.LIMIT, "level"), BEGAN.toEpochMilli() + 1000))
        .orElseThrow();
  }
}
