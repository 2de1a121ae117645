package dev.prone.streams;

import dev.prone.forecast.Alert;
import dev.prone.format.UnreadableStateException;
import dev.prone.format.output.EpisodeFormat;
import dev.prone.format.output.EpisodeFormat.OpenEpisode;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the beginning and the end of each alert's episode, under the episode's id. A tombstone
 * follows the end, so that compaction leaves just the episodes that are open.
 *
 * <p>Those that have begun are stored, so each gets its end whatever becomes of the learner.
 */
final class EpisodeLog {
  private final ChunkedStore store;
  private final BiConsumer<String, byte @Nullable []> topic;

  EpisodeLog(ChunkedStore store, BiConsumer<String, byte @Nullable []> topic) {
    this.store = store;
    this.topic = topic;
  }

  /**
   * Ends the episodes that are no longer open, and begins the new ones.
   *
   * @param raised the alerts since the last call, some of which may be over already
   */
  void update(String stream, List<Alert> raised, List<Alert> open, long now) {
    load(stream).ifPresent(before -> update(stream, before, raised, open, now));
  }

  /** Begins an episode and leaves the others open, unless one of its kind is open already. */
  void add(String stream, Alert alert, long now) {
    List<Alert> open = load(stream).stream().flatMap(List::stream).map(OpenEpisode::alert).toList();
    if (open.stream().noneMatch(other -> other.kind() == alert.kind())) {
      update(stream, List.of(), Stream.concat(open.stream(), Stream.of(alert)).toList(), now);
    }
  }

  /** For a stream that is forgotten. */
  void endAll(String stream, long now) {
    update(stream, List.of(), List.of(), now);
    store.delete(Kind.EPISODES, stream, 0);
  }

  private void update(
      String stream, List<OpenEpisode> before, List<Alert> raised, List<Alert> open, long now) {
    Set<Alert> fresh = new LinkedHashSet<>(raised);
    fresh.addAll(open);
    List<OpenEpisode> after = new ArrayList<>();
    for (OpenEpisode episode : before) {
      fresh.remove(episode.alert());
      keepOrEnd(stream, episode, open, after, now);
    }
    for (Alert alert : fresh) {
      OpenEpisode episode = new OpenEpisode(alert, now);
      topic.accept(episode.id(stream), EpisodeFormat.beginning(stream, episode));
      keepOrEnd(stream, episode, open, after, now);
    }
    if (after.isEmpty() && !before.isEmpty()) {
      store.delete(Kind.EPISODES, stream, 0);
    } else if (!after.equals(before)) {
      store.put(Kind.EPISODES, stream, 0, EpisodeFormat.stored(after));
    }
  }

  private void keepOrEnd(
      String stream, OpenEpisode episode, List<Alert> open, List<OpenEpisode> kept, long now) {
    if (!episode.momentary() && open.contains(episode.alert())) {
      kept.add(episode);
      return;
    }
    if (!episode.momentary()) {
      topic.accept(episode.id(stream), EpisodeFormat.end(stream, episode, now));
    }
    topic.accept(episode.id(stream), null);
  }

  /** Empty if they are left to the newer release that wrote them. */
  private Optional<List<OpenEpisode>> load(String stream) {
    byte[] stored = store.get(Kind.EPISODES, stream, 0);
    try {
      return Optional.of(stored == null ? List.of() : EpisodeFormat.fromStored(stored));
    } catch (UnreadableStateException why) {
      // Damage here must not keep the alert of a stream that is set aside from going out.
      return why.isNewer() ? Optional.empty() : Optional.of(List.of());
    }
  }
}
