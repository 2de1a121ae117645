package dev.prone.streams;

import dev.prone.format.output.Json;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;

/**
 * What a task knows of where streams live. Before it begins a stream it claims it from the {@link
 * HomeRegistry}, and the stream's inputs wait for the answer. If the stream lives elsewhere, they
 * are sent there, and so are all later ones.
 */
final class Homes {
  private final ChunkedStore store;
  private final Publisher publisher;
  private final int partition;
  private final boolean enabled;

  /** Each has a number, since a claim from before a restart may be answered too. */
  private final Map<String, Long> claims = new HashMap<>();

  /** Streams that this task may begin, or has just forgotten. Later their state shows it. */
  private final Set<String> granted = new HashSet<>();

  /** Unless it is enabled, every stream lives where its inputs arrive. */
  Homes(ChunkedStore store, Publisher publisher, int partition, boolean enabled) {
    this.store = store;
    this.publisher = publisher;
    this.partition = partition;
    this.enabled = enabled;
  }

  /** Sends an input on if its stream is known to live elsewhere, and returns whether it did. */
  boolean sendHome(Arrival arrival) {
    byte[] home = enabled ? store.get(Kind.HOME, arrival.stream(), 0) : null;
    if (home != null) {
      publisher.route(Routed.input(arrival, ByteBuffer.wrap(home).getInt(), publisher.now()));
    }
    return home != null;
  }

  /** Returns whether the stream is this task's. If not, ask again once the claim is answered. */
  boolean claim(String stream) {
    if (!enabled || granted.contains(stream)) {
      return true;
    }
    if (!claims.containsKey(stream)) {
      long number = ThreadLocalRandom.current().nextLong();
      claims.put(stream, number);
      send(stream, true, number);
    }
    return false;
  }

  boolean isClaiming(String stream) {
    return claims.containsKey(stream);
  }

  /** Returns whether the notice says that the stream lives elsewhere. */
  boolean hear(String stream, Routed.Notice notice) {
    if (notice.home() == Routed.BY_NAME) {
      store.delete(Kind.HOME, stream, 0);
    } else if (notice.home() != partition) {
      claims.remove(stream);
      granted.remove(stream);
      store.put(Kind.HOME, stream, 0, ByteBuffer.allocate(4).putInt(notice.home()).array());
      return true;
    } else if (claims.remove(stream, notice.claim())) {
      granted.add(stream);
    }
    return false;
  }

  void forgotten(String stream) {
    if (enabled) {
      granted.add(stream);
    }
  }

  /** For a stream with no input waiting. Gives it up if it was forgotten, or never began. */
  void settle(String stream, Predicate<String> held) {
    if (granted.remove(stream) && !held.test(stream)) {
      send(stream, false, 0);
    }
  }

  private void send(String stream, boolean holds, long number) {
    publisher.sendNow(
        Topic.CLAIMS, stream, Json.write(new HomeRegistry.Claim(partition, holds, number)));
  }
}
