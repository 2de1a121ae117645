package dev.prone.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.PartitionReader;
import dev.prone.support.TextTable;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Prints the streams' forecasts and errors as they come out of the topics, and every alert. */
final class Ticker implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final long PRINT_EVERY_NANOS = Duration.ofSeconds(2).toNanos();
  private static final int MAX_LINES = 10;

  private final PartitionReader<String> log;
  private final String alerts;
  private final PrintWriter out;
  private final Map<String, byte[]> statuses = new TreeMap<>();
  private long printedAt = System.nanoTime();

  Ticker(Cluster cluster, PrintWriter out) {
    this.out = out;
    this.alerts = cluster.name(Topic.ALERTS);
    this.log = PartitionReader.of(cluster).following(Topic.ALERTS, Topic.STATUS);
  }

  /** Waits a moment for records, and prints what is due. */
  void advance() {
    for (ConsumerRecord<String, byte[]> record : log.poll(POLL)) {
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
    log.close();
  }
}
