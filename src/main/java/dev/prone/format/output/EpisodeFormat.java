package dev.prone.format.output;

import dev.prone.forecast.Alert;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.format.state.StoredState;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The records of the topic of episodes, and the episodes that a stream keeps until they end. */
@Internal
public final class EpisodeFormat {
  /**
   * An alert as it was published, at {@code began} by the service's clock in epoch milliseconds.
   */
  public record OpenEpisode(Alert alert, long began) {
    /** The same in the beginning and the end, and another if the same readings are sent again. */
    public String id(String stream) {
      return EpisodeFormat.id(RecordFormat.alert(stream, alert), began);
    }

    /** Whether it tells of something that happened once, and so has no end. */
    public boolean momentary() {
      return alert.kind() == Alert.Kind.RESTARTED
          || alert.kind() == Alert.Kind.IGNORED_CHANNEL
          || alert.kind() == Alert.Kind.UNREAD_FIELD
          || alert.kind() == Alert.Kind.CLOCK
          || alert.kind() == Alert.Kind.SLOW
          || alert.kind() == Alert.Kind.INPUT_LOST;
    }
  }

  private EpisodeFormat() {}

  public static byte[] beginning(String stream, OpenEpisode episode) {
    return write(stream, episode, null);
  }

  public static byte[] end(String stream, OpenEpisode episode, long now) {
    // The stream may have moved to an instance whose clock is behind.
    return write(stream, episode, Math.max(now, episode.began()));
  }

  static String id(byte[] alert, long began) {
    String facts = new String(alert, StandardCharsets.UTF_8) + began;
    return UUID.nameUUIDFromBytes(facts.getBytes(StandardCharsets.UTF_8)).toString();
  }

  private static byte[] write(String stream, OpenEpisode episode, @Nullable Long ended) {
    Json.Fields alert = json -> RecordFormat.alert(json, stream, episode.alert());
    return write(episode.id(stream), alert, episode.began(), ended, episode.momentary());
  }

  static byte[] write(
      String id, Json.Fields alert, long began, @Nullable Long ended, boolean momentary) {
    return Json.object(
        json -> {
          json.writeStringField("id", id);
          json.writeStringField("status", ended == null ? "firing" : "resolved");
          alert.write(json);
          json.writeStringField("began", Instant.ofEpochMilli(began).toString());
          json.writeStringField(
              "ended", ended == null ? null : Instant.ofEpochMilli(ended).toString());
          json.writeBooleanField("momentary", momentary);
        });
  }

  public static byte[] stored(List<OpenEpisode> episodes) {
    List<State> saved =
        episodes.stream()
            .map(each -> StateBinder.save(each.alert()).put("began", each.began()))
            .toList();
    return StoredState.EPISODES.write(new State().putChildren("open", saved));
  }

  public static List<OpenEpisode> fromStored(byte[] sealed) {
    return StoredState.EPISODES.read(sealed).getChildren("open").stream()
        .map(
            saved ->
                new OpenEpisode(StateBinder.restore(Alert.class, saved), saved.getLong("began")))
        .toList();
  }
}
