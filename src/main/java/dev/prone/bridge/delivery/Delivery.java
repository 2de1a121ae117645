package dev.prone.bridge.delivery;

import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.GroupConsumer;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Takes the topic of episodes to one receiver, on a thread of its own. The receiver has a consumer
 * group, which picks the one instance that delivers and keeps its place across restarts.
 */
public final class Delivery implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

  /**
   * A receiver that does not take what it is sent.
   *
   * @param waiting how many beginnings and ends of alerts are kept for it
   */
  public record Trouble(String receiver, String cause, int waiting) {}

  private final Receiver receiver;
  private final TopicPartition episodes;
  private final Attempts attempts;
  private final BridgeThread thread;
  private volatile Optional<Instant> oldestOwed = Optional.empty();
  private volatile Optional<Trouble> trouble = Optional.empty();
  private long lookedAt = System.nanoTime();

  /** Returns at once. Alerts that begin within {@code gap} of one another are one incident. */
  Delivery(
      Cluster cluster,
      Receiver receiver,
      String dashboard,
      Instant since,
      Duration gap,
      MeterRegistry registry) {
    this.receiver = receiver;
    episodes = new TopicPartition(cluster.name(Topic.EPISODES), 0);
    attempts = new Attempts(receiver, registry);
    Gauge.builder("prone.delivery.lag", () -> oldestOwed.map(Delivery::secondsSince).orElse(0.0))
        .baseUnit("seconds")
        .tag("receiver", receiver.toString())
        .description("The age of the oldest beginning or end of an alert that is not delivered")
        .register(registry);
    thread =
        new BridgeThread(
            receiver.toString(),
            cluster,
            own -> {
              try (GroupConsumer kafka = new GroupConsumer(cluster, receiver.toString())) {
                deliver(
                    own,
                    kafka,
                    each -> new Bookmark(kafka, each, receiver.outbox(dashboard), since, gap));
              }
            });
  }

  /**
   * Returns at once.
   *
   * @param dashboard where links lead, ending in a slash
   * @param since a receiver that is new gets the alerts from then on, and those that were open
   */
  public static Delivery start(
      Cluster cluster, Receiver receiver, String dashboard, Instant since, MeterRegistry registry) {
    return new Delivery(cluster, receiver, dashboard, since, Incidents.GAP, registry);
  }

  private static double secondsSince(Instant then) {
    return Math.max(0, Duration.between(then, Instant.now()).toMillis() / 1000.0);
  }

  /** As last committed, by whichever instance delivers. */
  public Optional<Trouble> trouble() {
    return trouble;
  }

  private void deliver(
      BridgeThread own, GroupConsumer kafka, Function<TopicPartition, Bookmark> finder) {
    Map<TopicPartition, Bookmark> bookmarks = new HashMap<>();
    kafka.subscribe(
        List.of(episodes.topic()),
        GroupConsumer.onAssigned(
            all -> all.forEach(each -> bookmarks.put(each, finder.apply(each)))));
    for (boolean busy = false; own.running(); ) {
      ConsumerRecords<byte[], byte[]> records = kafka.poll(busy ? Duration.ZERO : POLL);
      bookmarks.keySet().retainAll(kafka.assignment());
      bookmarks.forEach(
          (partition, bookmark) -> records.records(partition).forEach(bookmark::read));
      busy = false;
      for (Bookmark bookmark : bookmarks.values()) {
        busy |= attempts.send(bookmark.outbox(), Instant.now());
        bookmark.advance(attempts.trouble(Instant.now()));
        own.working("This instance delivers its alerts.");
      }
      oldestOwed =
          bookmarks.values().stream()
              .flatMap(bookmark -> bookmark.outbox().owed().stream().limit(1))
              .map(Notice::time)
              .min(Comparator.naturalOrder());
      lookForTrouble(kafka);
    }
  }

  private void lookForTrouble(GroupConsumer kafka) {
    if (System.nanoTime() - lookedAt >= LOOK_EVERY.toNanos()) {
      lookedAt = System.nanoTime();
      trouble =
          kafka
              .lastCommit(episodes)
              .map(commit -> Progress.parse(commit.metadata()))
              .filter(progress -> !progress.trouble().isEmpty())
              .map(
                  progress ->
                      new Trouble(receiver.toString(), progress.trouble(), progress.waiting()));
    }
  }

  @Override
  public void close() {
    thread.close();
  }
}
