package dev.prone.format.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Alert;
import dev.prone.forecast.shared.StateBinder;
import dev.prone.format.state.StoredState;
import dev.prone.support.Internal;
import dev.prone.support.State;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The records of the topic of episodes, and the episodes that a stream keeps until they end. */
@Internal
public final class EpisodeFormat {
  private static final Set<Alert.Kind> MOMENTARY =
      EnumSet.of(
          Alert.Kind.RESTARTED,
          Alert.Kind.IGNORED_CHANNEL,
          Alert.Kind.UNREAD_FIELD,
          Alert.Kind.CLOCK,
          Alert.Kind.UNSUPPORTED,
          Alert.Kind.SLOW,
          Alert.Kind.INPUT_LOST);

  /**
   * An alert as it was published, at {@code began} by the service's clock in epoch milliseconds.
   */
  public record OpenEpisode(Alert alert, long began) {
    /** The same in the beginning and the end, and another if the same readings are sent again. */
    public String id(String stream) {
      return EpisodeFormat.id(RecordFormat.alertFields(stream, alert), began);
    }

    /** Whether it tells of something that happened once, and so has no end. */
    public boolean momentary() {
      return MOMENTARY.contains(alert.kind());
    }
  }

  private EpisodeFormat() {}

  public static byte[] beginning(String stream, OpenEpisode episode) {
    return write(
        RecordFormat.alertFields(stream, episode.alert), episode.began, null, episode.momentary());
  }

  public static byte[] end(String stream, OpenEpisode episode, long now) {
    return write(
        RecordFormat.alertFields(stream, episode.alert), episode.began, now, episode.momentary());
  }

  static String id(ObjectNode alert, long began) {
    return UUID.nameUUIDFromBytes((Json.text(alert) + began).getBytes(StandardCharsets.UTF_8))
        .toString();
  }

  static byte[] write(ObjectNode alert, long began, @Nullable Long ended, boolean momentary) {
    ObjectNode json =
        Json.object()
            .put("id", id(alert, began))
            .put("status", ended == null ? "firing" : "resolved")
            .setAll(alert);
    json.putPOJO("began", Instant.ofEpochMilli(began));
    // The stream may have moved to an instance whose clock is behind.
    json.putPOJO("ended", ended == null ? null : Instant.ofEpochMilli(Math.max(ended, began)));
    return Json.write(json.put("momentary", momentary));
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
