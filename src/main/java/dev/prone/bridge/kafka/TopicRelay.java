package dev.prone.bridge.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.Forwarder;
import dev.prone.bridge.GroupConsumer;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.RefusedException;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Copies the user's topic to the input topic, each record exactly once: the copies and the offsets
 * are one transaction. The instances share its partitions.
 */
public final class TopicRelay implements BridgeThread.Work {
  public static final String SOURCE = Cluster.RELAY_GROUP;

  private static final Duration POLL = Duration.ofMillis(100);

  /** How long a killed instance's last transaction holds up the learners. */
  private static final int TRANSACTION_MILLIS = 10_000;

  private final List<String> topics;
  private final BridgeContext context;
  private final Cluster cluster;
  private final TopicRecords converter;
  private final Forwarder forwarder;

  /** The partitions whose next record needs the registry, each with what is wrong. */
  private final Map<TopicPartition, String> waiting = new HashMap<>();

  public TopicRelay(List<String> topics, @Nullable SchemaRegistry registry, BridgeContext context) {
    this.topics = topics;
    this.context = context;
    this.cluster = context.cluster();
    this.converter = new TopicRecords(registry, context.format());
    this.forwarder = new Forwarder(SOURCE, context);
  }

  @Override
  public void run(BridgeThread thread) {
    // Small polls at a low rate, so that pacing never looks like a consumer that hangs.
    Cluster paced =
        cluster
            .withDefaults(
                Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, Math.min(context.maxRate(), 2000)))
            .withDefaults(Map.of(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 5000));
    KafkaProducer<String, byte[]> producer = transactionalProducer();
    try (GroupConsumer consumer = new GroupConsumer(paced, SOURCE)) {
      producer.initTransactions();
      consumer.subscribe(topics);
      List<String> missing = topics;
      waiting.clear();
      while (thread.running()) {
        missing =
            missing.stream().filter(topic -> consumer.partitionsFor(topic).isEmpty()).toList();
        ConsumerRecords<byte[], byte[]> records =
            consumer.poll(missing.isEmpty() ? POLL : POLL.multipliedBy(10));
        boolean moved = relay(records, consumer, producer);
        waiting.keySet().retainAll(consumer.assignment());
        if (!waiting.isEmpty() && moved) {
          thread.troubled(waiting.values().iterator().next());
        } else if (!waiting.isEmpty()) {
          thread.backOff(waiting.values().iterator().next());
        } else if (!missing.isEmpty()) {
          thread.troubled("Kafka has no topic " + missing.get(0) + ". Check --input-topic.");
        } else {
          thread.working("Reading " + String.join(", ", topics) + ".");
        }
      }
    } finally {
      producer.close(Duration.ofSeconds(2));
    }
  }

  private KafkaProducer<String, byte[]> transactionalProducer() {
    String name = cluster.prefix() + SOURCE + "-" + UUID.randomUUID();
    // What it has copied can be deleted, so stopping it would keep a full broker full.
    Map<String, Object> config =
        cluster
            .evenWithNoRoom(name)
            .over(
                Map.of(
                    ProducerConfig.BATCH_SIZE_CONFIG, Cluster.BATCH_BYTES,
                    ProducerConfig.MAX_BLOCK_MS_CONFIG, TRANSACTION_MILLIS,
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS));
    config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, name);
    return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
  }

  /**
   * Relays each partition up to its first record that has to wait for the registry. No transaction
   * is open while the registry is asked. Returns whether any partition moved on.
   */
  private boolean relay(
      ConsumerRecords<byte[], byte[]> records,
      GroupConsumer consumer,
      KafkaProducer<String, byte[]> producer) {
    List<ProducerRecord<String, byte[]>> copies = new ArrayList<>();
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (TopicPartition partition : records.partitions()) {
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        try {
          // A tombstone there deletes a row, and is no wish to forget a stream.
          if (record.value() != null) {
            copies.add(copy(record));
          }
        } catch (RefusedException waits) {
          waiting.put(partition, String.valueOf(waits.getMessage()));
          consumer.seek(partition, record.offset());
          break;
        }
        waiting.remove(partition);
        offsets.put(partition, new OffsetAndMetadata(record.offset() + 1));
      }
    }
    if (!offsets.isEmpty()) {
      forwarder.pace(copies.size());
      commit(copies, offsets, consumer, producer);
      forwarder.count(copies);
    }
    return !offsets.isEmpty();
  }

  /** Or its rejection. */
  private ProducerRecord<String, byte[]> copy(ConsumerRecord<byte[], byte[]> record) {
    try {
      TopicRecords.Converted plain =
          converter.convert(record.topic(), record.key(), record.value(), record.headers());
      String key = plain.key();
      InputWriter writer = context.writer();
      writer.requireFit(plain.value().length + (key == null ? 0 : key.getBytes(UTF_8).length));
      // Those of one partition that have no key stay together, and so keep their order.
      Integer partition =
          key == null ? writer.partitionOf(record.topic() + "-" + record.partition()) : null;
      return new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), partition, key, plain.value());
    } catch (RefusedException | InterruptException notTheRecords) {
      throw notTheRecords;
    } catch (RuntimeException failure) {
      return forwarder.rejection(record, null, Forwarder.cause(failure));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit throws what any of them did.
  private void commit(
      List<ProducerRecord<String, byte[]>> copies,
      Map<TopicPartition, OffsetAndMetadata> offsets,
      GroupConsumer consumer,
      KafkaProducer<String, byte[]> producer) {
    producer.beginTransaction();
    try {
      copies.forEach(producer::send);
      producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
      producer.commitTransaction();
    } catch (KafkaException failure) {
      abort(producer, failure);
      throw failure;
    }
  }

  /** Or else the learners would wait for it to time out. */
  private static void abort(KafkaProducer<?, ?> producer, KafkaException failure) {
    try {
      producer.abortTransaction();
    } catch (KafkaException | IllegalStateException alsoFailed) {
      failure.addSuppressed(alsoFailed);
    }
  }
}
