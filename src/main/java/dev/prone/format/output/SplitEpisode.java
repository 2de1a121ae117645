package dev.prone.format.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.prone.forecast.Alert;
import dev.prone.format.state.StoredState;
import dev.prone.support.Internal;
import dev.prone.support.State;

/** The end of an episode of {@code split-stream} that release 0.2.0 left open. */
@Internal
@SuppressWarnings("ArrayRecordComponent")
public record SplitEpisode(String id, byte[] end) {
  /** The kind no longer exists, so the alert is written here as that release wrote it. */
  public static SplitEpisode ended(String stream, byte[] stored, long now) {
    State saved = StoredState.EPISODES.read(stored).getChildren("open").get(0);
    long began = saved.getLong("began");
    Alert said = new Alert(0, null, Alert.Kind.SILENT, null, saved.getString("message"), null);
    ObjectNode alert = RecordFormat.alertFields(stream, said).put("kind", "split-stream");
    return new SplitEpisode(
        EpisodeFormat.id(alert, began), EpisodeFormat.write(alert, began, now, false));
  }
}
