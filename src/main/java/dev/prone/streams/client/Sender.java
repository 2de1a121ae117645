package dev.prone.streams.client;

import dev.prone.forecast.Snapshot;
import dev.prone.format.input.SnapshotFormat;
import dev.prone.streams.Imports;
import dev.prone.streams.ReplayTag;
import dev.prone.streams.Topic;
import dev.prone.streams.store.ChunkedStore;
import dev.prone.support.BadInputException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** Writes to the input topic. Safe to share between threads. */
public final class Sender implements AutoCloseable {

  /** A second apart. Once they run out, the failure is the broker's reason, and no bare timeout. */
  private static final int RETRIES = 45;

  private final Cluster cluster;
  private final String topic;
  private final KafkaProducer<String, byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  private volatile @Nullable RecordMetadata lastSent;

  /** Makes the topics if the input is missing. */
  public Sender(Cluster cluster) {
    this.cluster = cluster;
    this.topic = cluster.name(Topic.SNAPSHOTS);
    try (Topics topics = new Topics(cluster)) {
      topics.requireInput();
    }
    this.producer = cluster.withDefaults(Map.of(ProducerConfig.RETRIES_CONFIG, RETRIES)).producer();
  }

  /** Whether the learners have this stream. One that has just begun shows within moments. */
  public boolean knows(String stream) {
    try (Published published = new Published(cluster)) {
      return Polling.until(() -> published.status(stream).isPresent(), Duration.ofSeconds(3));
    }
  }

  void send(String stream, Snapshot snapshot, ReplayTag replay) {
    ProducerRecord<String, byte[]> record =
        new ProducerRecord<>(topic, stream, SnapshotFormat.record(snapshot));
    replay.addTo(record.headers());
    send(record);
  }

  public void send(String stream, Snapshot snapshot) {
    send(new ProducerRecord<>(topic, stream, SnapshotFormat.record(snapshot)));
  }

  public void forget(String stream) {
    send(new ProducerRecord<>(topic, stream, null));
  }

  /** Sends an exported state, which replaces whatever the stream has learned. */
  public void sendState(String stream, byte[] state) {
    List<byte[]> pieces = ChunkedStore.chunks(state);
    for (int i = 0; i < pieces.size(); i++) {
      ProducerRecord<String, byte[]> record = new ProducerRecord<>(topic, stream, pieces.get(i));
      String place = (i + 1) + "/" + pieces.size();
      record.headers().add(Imports.HEADER, place.getBytes(StandardCharsets.UTF_8));
      send(record);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the failure.
  private void send(ProducerRecord<String, byte[]> record) {
    producer.send(
        record,
        (place, problem) -> {
          if (problem == null) {
            lastSent = place;
          } else {
            failure.compareAndSet(null, problem);
          }
        });
    throwIfFailed();
  }

  private void throwIfFailed() {
    Exception problem = failure.get();
    if (problem instanceof RecordTooLargeException) {
      throw new BadInputException(
          "A snapshot is larger than Kafka takes. Raise max.message.bytes of "
              + topic
              + ", and max.request.size through --kafka-config. "
              + problem.getMessage());
    }
    if (problem != null) {
      throw problem instanceof KafkaException kafka ? kafka : new KafkaException(problem);
    }
  }

  /** Waits until the broker has everything that was sent. */
  public void flush() {
    producer.flush();
    throwIfFailed();
  }

  /**
   * Why the learners rejected the last record that was sent, which was this stream's, if they did.
   */
  public Optional<String> refusal(String stream) {
    RecordMetadata place = lastSent;
    try (Published published = new Published(cluster)) {
      return place == null
          ? Optional.empty()
          : published.rejection(stream, place.partition(), place.offset());
    }
  }

  /** Gives up soon on what {@link #flush} was not called for. */
  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
