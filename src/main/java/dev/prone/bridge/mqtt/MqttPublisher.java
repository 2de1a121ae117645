package dev.prone.bridge.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prone.bridge.BridgeContext;
import dev.prone.bridge.BridgeThread;
import dev.prone.bridge.Forwarder;
import dev.prone.bridge.GroupConsumer;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Publishes forecasts and alerts, each at least once. The instances share the partitions. */
public final class MqttPublisher implements BridgeThread.Work {
  public static final String SOURCE = "mqtt-publish";

  private static final Duration POLL = Duration.ofMillis(200);

  private final MqttBroker broker;
  private final MqttTopics topics;
  private final Cluster cluster;
  private final Forwarder forwarder;
  private final Instant started = Instant.now();

  public MqttPublisher(MqttBroker broker, MqttTopics topics, BridgeContext context) {
    this.broker = broker;
    this.topics = topics;
    this.cluster = context.cluster();
    this.forwarder = new Forwarder(SOURCE, context);
  }

  @Override
  public void run(BridgeThread thread) {
    try (MqttOutbox outbox = new MqttOutbox(broker, thread);
        GroupConsumer outputs = new GroupConsumer(cluster, SOURCE + "-" + topics.outputs())) {
      outputs.subscribe(
          List.of(cluster.name(Topic.FORECASTS), cluster.name(Topic.ALERTS)),
          GroupConsumer.onAssigned(partitions -> skipHistory(outputs, partitions)));
      String news = "Publishing under " + topics.outputs() + " at " + broker + ".";
      while (thread.running()) {
        outbox.requireConnection();
        thread.working(news);
        ConsumerRecords<byte[], byte[]> records = outputs.poll(POLL);
        if (!records.isEmpty()) {
          publish(records, outbox);
          outputs.commitSync(records.nextOffsets());
        }
      }
    }
  }

  /** The first time, it begins with what came after this process started. */
  private void skipHistory(GroupConsumer outputs, Collection<TopicPartition> partitions) {
    for (TopicPartition partition : partitions) {
      if (outputs.lastCommit(partition).isEmpty()) {
        long start = outputs.offsetAt(partition, started);
        outputs.seek(partition, start);
        outputs.commitSync(Map.of(partition, new OffsetAndMetadata(start)));
      }
    }
  }

  private void publish(ConsumerRecords<byte[], byte[]> records, MqttOutbox outbox) {
    List<MqttOutbox.Message> messages = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : records) {
      if (record.key() != null && record.value() != null) {
        Topic kind =
            record.topic().equals(cluster.name(Topic.ALERTS)) ? Topic.ALERTS : Topic.FORECASTS;
        messages.add(
            new MqttOutbox.Message(
                topics.output(kind, new String(record.key(), UTF_8)), record.value()));
      }
    }
    List<ProducerRecord<String, byte[]>> rejected = new ArrayList<>();
    outbox.publish(
        messages,
        (message, why) ->
            rejected.add(
                forwarder.rejection(message.topic(), message.topic(), message.payload(), why)));
    forwarder.write(rejected);
  }
}
