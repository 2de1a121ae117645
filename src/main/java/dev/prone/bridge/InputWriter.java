package dev.prone.bridge;

import dev.prone.forecast.Alert;
import dev.prone.forecast.RejectedException;
import dev.prone.forecast.RejectedException.Reason;
import dev.prone.format.output.EpisodeFormat;
import dev.prone.format.output.EpisodeFormat.OpenEpisode;
import dev.prone.format.output.RecordFormat;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.NoRoom;
import dev.prone.streams.client.Topics;
import dev.prone.support.Limits;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Writes to the input topic, and returns only once Kafka has the records. It connects when it is
 * first needed, and works again after any failure. Safe to share between threads.
 */
public final class InputWriter implements AutoCloseable {
  /** A sender is waiting, and what it is told has failed must not arrive much later. */
  private static final Map<String, Integer> SOON =
      Map.of(
          ProducerConfig.LINGER_MS_CONFIG, 0,
          ProducerConfig.MAX_BLOCK_MS_CONFIG, 5000,
          ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 8000,
          ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 8000);

  private static final int DELIVERY_MARGIN_MILLIS = 2000;

  /** With its key, a record of this size fits Kafka's default limits. */
  private static final int USUAL_RECORD_BYTES = 1_000_000;

  private static final int RECORD_OVERHEAD_BYTES = (1 << 20) - USUAL_RECORD_BYTES;

  private final Cluster cluster;
  private final Cluster impatient;
  private final int maxRecordBytes;

  private final AtomicReference<@Nullable KafkaProducer<String, byte[]>> connection =
      new AtomicReference<>();

  public InputWriter(Cluster cluster) {
    this.cluster = cluster;
    Cluster soon = cluster.withDefaults(SOON);
    // Kafka demands that a delivery may take as long as these two, which the user may have raised.
    int delivery =
        setting(soon, ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 0)
            + setting(soon, ProducerConfig.LINGER_MS_CONFIG, 0)
            + DELIVERY_MARGIN_MILLIS;
    this.impatient = soon.withDefaults(Map.of(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, delivery));
    this.maxRecordBytes =
        setting(cluster, ProducerConfig.MAX_REQUEST_SIZE_CONFIG, 1 << 20) - RECORD_OVERHEAD_BYTES;
  }

  private static int setting(Cluster cluster, String name, int usual) {
    String given = String.valueOf(cluster.over(Map.of()).get(name));
    return given.matches("\\d{1,9}") ? Integer.parseInt(given) : usual;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** Rejects a message that is too large for one record. */
  public void requireFit(long bytes) {
    if (bytes > maxRecordBytes) {
      throw new RejectedException(
          Reason.TOO_LARGE,
          "The message takes %s bytes. Send at most %s.".formatted(bytes, maxRecordBytes));
    }
  }

  /** Refuses at once while the embedded broker has no room. */
  public void requireRoom() {
    NoRoom full = cluster.noRoom().orElse(null);
    if (full != null) {
      throw RefusedException.unavailable(full.why(), full.cure());
    }
  }

  /** Always the same partition of the input for one name, until the topic is grown. */
  public int partitionOf(String name) {
    int partitions = connection().partitionsFor(cluster.name(Topic.SNAPSHOTS)).size();
    return Utils.toPositive(Utils.murmur2(name.getBytes(StandardCharsets.UTF_8))) % partitions;
  }

  public void checkName(String stream) {
    if (stream.isEmpty() || stream.length() > Limits.NAME_LENGTH) {
      throw RefusedException.badInput(
          "A stream's name has " + stream.length() + " characters.",
          "Give one of 1 to " + Limits.NAME_LENGTH + ".");
    }
  }

  /** Refuses a record that Kafka or the learners could never take. */
  public ProducerRecord<String, byte[]> addressed(InputRecord record) {
    checkName(record.stream());
    if (record.value().length > maxRecordBytes) {
      throw tooLarge(
          "A reading has %s bytes, of at most %s."
              .formatted(record.value().length, maxRecordBytes));
    }
    return new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), record.stream(), record.value());
  }

  /** The records of an alert that tells of one event. */
  public List<ProducerRecord<String, byte[]>> momentary(String stream, Alert alert) {
    OpenEpisode episode = new OpenEpisode(alert, System.currentTimeMillis());
    String episodes = cluster.name(Topic.EPISODES);
    return List.of(
        new ProducerRecord<>(cluster.name(Topic.ALERTS), stream, RecordFormat.alert(stream, alert)),
        new ProducerRecord<>(
            episodes, episode.id(stream), EpisodeFormat.beginning(stream, episode)),
        new ProducerRecord<>(episodes, episode.id(stream), null));
  }

  /** Writes records to any of the service's topics. */
  public void deliver(Stream<ProducerRecord<String, byte[]>> records) {
    requireRoom();
    KafkaProducer<String, byte[]> producer = connection();
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    try {
      for (Iterator<ProducerRecord<String, byte[]>> all = records.iterator(); all.hasNext(); ) {
        Future<RecordMetadata> answer = producer.send(all.next());
        if (answer.isDone()) {
          answer.get();
        } else {
          sent.add(answer);
        }
      }
      for (Future<RecordMetadata> answer : sent) {
        answer.get();
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw explained(e.getCause());
    }
  }

  /** Those who ask at once may each connect, so that none waits behind another's timeout. */
  private KafkaProducer<String, byte[]> connection() {
    if (connection.get() == null) {
      KafkaProducer<String, byte[]> made = connect();
      if (!connection.compareAndSet(null, made)) {
        made.close();
      }
    }
    return Objects.requireNonNull(connection.get());
  }

  /** The service makes them, with as many partitions as the user has asked for. */
  boolean hasTopics() {
    if (connection.get() != null) {
      return true;
    }
    try (Topics topics = new Topics(impatient)) {
      return topics.existing().size() == Topic.values().length;
    }
  }

  private KafkaProducer<String, byte[]> connect() {
    try {
      if (!hasTopics()) {
        throw RefusedException.unavailable(
            "The service is still making its topics.", "Try again in a moment.");
      }
      return impatient.producer();
    } catch (InterruptException stopping) {
      throw stopping;
    } catch (KafkaException e) {
      throw explained(e);
    }
  }

  /** Kafka's own words are left out, since they may quote a secret. */
  private RefusedException explained(@Nullable Throwable failure) {
    if (failure instanceof RecordTooLargeException) {
      return tooLarge("A reading is larger than Kafka takes.");
    }
    if (failure instanceof AuthorizationException || failure instanceof AuthenticationException) {
      return RefusedException.unavailable(
          "Kafka does not let this service write to " + cluster.name(Topic.SNAPSHOTS) + ".",
          "Give the user of --kafka-config that right.");
    }
    requireRoom();
    return RefusedException.unavailable(
        "Kafka at " + cluster.address() + " has not confirmed the readings.",
        "Check the broker, and send them again.");
  }

  private RefusedException tooLarge(String why) {
    return RefusedException.tooLarge(
        why,
        "Raise max.message.bytes of "
            + cluster.name(Topic.SNAPSHOTS)
            + ", and max.request.size through --kafka-config.");
  }

  @Override
  public void close() {
    KafkaProducer<String, byte[]> open = connection.get();
    if (open != null) {
      open.close(Duration.ofSeconds(2));
    }
  }
}
