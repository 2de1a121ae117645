package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Prints the streams' forecasts and errors as they come out of the topics, and every alert. */
final class Ticker implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long PRINT_EVERY_NANOS = Duration.ofSeconds(2).toNanos();
  private static final int MAX_LINES = 10;

  private final KafkaConsumer<String, byte[]> consumer;
  private final String alerts;
  private final PrintWriter out;
  private final Map<String, byte[]> statuses = new TreeMap<>();
  private long printedAt = System.nanoTime();

  Ticker(Cluster cluster, PrintWriter out) {
    this.out = out;
    this.alerts = cluster.name(Topic.ALERTS);
    this.consumer = cluster.consumer();
    List<TopicPartition> partitions =
        List.of(alerts, cluster.name(Topic.STATUS)).stream()
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
  }

  /** Waits a moment for records, and prints what is due. */
  void advance() {
    for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
      if (record.key() == null || record.value() == null) {
        continue;
      }
      if (record.topic().equals(alerts)) {
        JsonNode alert = Json.tree(record.value());
        String kind = alert.path("kind").asText();
        String line =
            "ALERT " + record.key() + " (" + kind + "): " + alert.path("message").asText();
        out.println(TextTable.printable(line));
      } else if (statuses.size() < MAX_LINES || statuses.containsKey(record.key())) {
        statuses.put(record.key(), record.value());
      }
    }
    if (!statuses.isEmpty() && System.nanoTime() - printedAt >= PRINT_EVERY_NANOS) {
      out.println();
      StatusTable.print(statuses.values(), out);
      statuses.clear();
      printedAt = System.nanoTime();
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
