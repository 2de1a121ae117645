package dev.prone.web;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Published;
import dev.prone.streams.client.Tail;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every stream's summary, kept current from the status topic while someone is asking. */
final class Directory implements Tail.Reader, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Directory.class);
  private static final Duration PATIENCE = Duration.ofSeconds(8);
  private static final Tail.Demand RECENT =
      new Tail.Demand(Duration.ofMillis(400), Long.MAX_VALUE, PATIENCE);
  private static final Tail.Demand CURRENT =
      new Tail.Demand(Duration.ZERO, Long.MAX_VALUE, PATIENCE);
  private static final long CACHE_BYTES = 8 << 20;

  private final Tail tail;
  private final Readers readers;
  private final long mostBytes;
  private final Map<String, Summary> summaries = new ConcurrentHashMap<>();

  /** Whole records, of the streams that were asked for. */
  private final Cache<String, ConsumerRecord<String, byte[]>> asked =
      Caffeine.newBuilder()
          .maximumWeight(CACHE_BYTES)
          .weigher((String stream, ConsumerRecord<String, byte[]> status) -> status.value().length)
          .build();

  private long bytes;
  private volatile boolean complete = true;

  /** Streams beyond {@code mostBytes} of summaries are not listed, but still answered for. */
  Directory(Cluster cluster, Readers readers, long mostBytes) {
    this.tail = new Tail(cluster, this);
    this.readers = readers;
    this.mostBytes = mostBytes;
  }

  Listing.Page list(Listing listing) {
    catchUp(RECENT);
    return listing.page(summaries.values(), complete);
  }

  /** A stream's latest status record. Empty only if the topic, read to its end, has none. */
  Optional<ConsumerRecord<String, byte[]>> status(String stream) {
    catchUp(RECENT);
    if (!summaries.containsKey(stream)) {
      catchUp(CURRENT);
    }
    Summary summary = summaries.get(stream);
    if (summary == null) {
      return complete
          ? Optional.empty()
          : readers.use(topics -> topics.latest(Topic.STATUS, stream));
    }
    ConsumerRecord<String, byte[]> kept = asked.getIfPresent(stream);
    if (kept != null && kept.timestamp() >= summary.place().stamp()) {
      return Optional.of(kept);
    }
    Optional<ConsumerRecord<String, byte[]>> found = readers.use(topics -> fetch(topics, summary));
    found.ifPresent(status -> asked.put(stream, status));
    return found;
  }

  /** Makes the next answers as new as the topic is now. */
  void refresh() {
    catchUp(CURRENT);
  }

  /** Compaction may just have taken the record, and then it has a successor. */
  private static Optional<ConsumerRecord<String, byte[]>> fetch(Published topics, Summary summary) {
    return topics
        .recordAt(Topic.STATUS, summary.place().partition(), summary.place().offset())
        .or(() -> topics.latest(Topic.STATUS, summary.stream()));
  }

  private void catchUp(Tail.Demand demand) {
    if (!tail.catchUp(Topic.STATUS, demand)) {
      throw Problem.catchingUp();
    }
  }

  @Override
  public void read(ConsumerRecord<String, byte[]> status) {
    if (status.key() == null || superseded(status)) {
      return;
    }
    if (status.value() == null) {
      Summary old = summaries.remove(status.key());
      bytes -= old == null ? 0 : old.bytes();
      asked.invalidate(status.key());
      return;
    }
    try {
      keep(Summary.of(status));
      asked.asMap().replace(status.key(), status);
    } catch (RuntimeException foreign) {
      LOG.debug("Offset {} of {} holds no status.", status.offset(), status.topic(), foreign);
    }
  }

  /** A topic that was grown holds a stream's older records in another partition. */
  private boolean superseded(ConsumerRecord<String, byte[]> status) {
    Summary known = summaries.get(status.key());
    return known != null
        && known.place().partition() != status.partition()
        && known.place().stamp() > status.timestamp();
  }

  private void keep(Summary summary) {
    if (bytes > mostBytes && !summaries.containsKey(summary.stream())) {
      complete = false;
      return;
    }
    Summary old = summaries.put(summary.stream(), summary);
    bytes += summary.bytes() - (old == null ? 0 : old.bytes());
  }

  @Override
  public void rewind() {
    summaries.clear();
    asked.invalidateAll();
    bytes = 0;
    complete = true;
  }

  @Override
  public void close() {
    tail.close();
  }
}
