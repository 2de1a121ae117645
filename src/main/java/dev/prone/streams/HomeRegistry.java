package dev.prone.streams;

import dev.prone.format.output.Json;
import dev.prone.format.output.SplitEpisode;
import dev.prone.format.state.StoredState;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.streams.store.ChunkedStore.Kind;
import dev.prone.support.State;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each stream one home: the partition that claims it first. Claims come on a topic with one
 * partition, so they all meet here. Other partitions that claim the stream are told its home, and
 * are told again when it is forgotten.
 */
final class HomeRegistry {
  private static final Logger LOG = LoggerFactory.getLogger(HomeRegistry.class);

  /** Where release 0.2.0 kept the episode of a stream that it learned on several partitions. */
  private static final long SPLIT_EPISODE = 1;

  /**
   * A partition asks to be a stream's home, or says that it holds nothing of it any more.
   *
   * @param number tells its answer from that to an earlier claim
   */
  record Claim(int partition, boolean holds, long number) {}

  private final ChunkedStore store;
  private final Publisher publisher;

  HomeRegistry(ChunkedStore store, Publisher publisher) {
    this.store = store;
    this.publisher = publisher;
  }

  void answer(String stream, byte @Nullable [] written) {
    try {
      if (written != null && !stream.isEmpty()) {
        answer(stream, Json.mapper().readValue(written, Claim.class));
      }
    } catch (IOException e) {
      LOG.warn("Passed over a claim that could not be read: {}", e.getMessage());
    }
  }

  private void answer(String stream, Claim claim) {
    State stored = read(store.get(Kind.CLAIM, stream, 0));
    // Only an earlier release leaves several.
    NavigableSet<Long> holders = partitions(stored, "partitions");
    NavigableSet<Long> senders = partitions(stored, "senders");
    long asker = claim.partition();
    if (holders.size() > 1) {
      endSplit(stream);
    }
    if (claim.holds()) {
      long home = holders.isEmpty() || holders.contains(asker) ? asker : holders.first();
      holders.add(asker);
      holders.forEach(each -> tell(stream, each, home, claim.number()));
      senders.addAll(holders);
      senders.remove(home);
      holders.retainAll(Set.of(home));
    } else if (holders.remove(asker) && holders.isEmpty()) {
      senders.forEach(sender -> tell(stream, sender, Routed.BY_NAME, 0));
    }
    if (holders.isEmpty()) {
      store.delete(Kind.CLAIM, stream, 0);
    } else {
      State state = new State().put("partitions", array(holders)).put("senders", array(senders));
      store.put(Kind.CLAIM, stream, 0, StoredState.CLAIM.write(state));
    }
  }

  private static State read(byte @Nullable [] sealed) {
    return sealed == null ? new State() : StoredState.CLAIM.read(sealed);
  }

  private static NavigableSet<Long> partitions(State stored, String name) {
    long[] partitions = stored.has(name) ? stored.getLongs(name) : new long[0];
    return Arrays.stream(partitions).boxed().collect(Collectors.toCollection(TreeSet::new));
  }

  private static long[] array(Set<Long> partitions) {
    return partitions.stream().mapToLong(Long::longValue).toArray();
  }

  private void tell(String stream, long partition, long home, long claim) {
    Routed.Notice notice = new Routed.Notice((int) home, claim);
    publisher.route(List.of(Routed.notice(stream, (int) partition, notice, publisher.now())));
  }

  private void endSplit(String stream) {
    byte[] stored = store.get(Kind.EPISODES, stream, SPLIT_EPISODE);
    if (stored != null) {
      store.delete(Kind.EPISODES, stream, SPLIT_EPISODE);
      SplitEpisode episode = SplitEpisode.ended(stream, stored, publisher.now());
      publisher.sendNow(Topic.EPISODES, episode.id(), episode.end());
      publisher.sendNow(Topic.EPISODES, episode.id(), null);
    }
  }
}
