package dev.prone.streams.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.config.MaintenanceWindow;
import dev.prone.format.config.Overrides;
import dev.prone.format.output.Json;
import dev.prone.streams.Topic;
import dev.prone.support.BadInputException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the topic of settings, and words its records. Safe to share between threads. */
public final class SettingsTopic implements Tail.Reader, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsTopic.class);
  private static final String STREAM = "stream/";
  private static final String WINDOW = "maintenance/";
  private static final Tail.Demand CURRENT =
      new Tail.Demand(Duration.ZERO, Long.MAX_VALUE, Duration.ofSeconds(20));

  private final Cluster cluster;
  private final Consumer<Overrides> listener;
  private final Map<String, JsonNode> settings = new HashMap<>();
  private final Map<String, MaintenanceWindow> windows = new HashMap<>();
  private final Tail tail;

  /** Null while records have been read that it lacks. */
  private @Nullable Overrides current;

  /** The listener is told each new state, once the topic has been read to its end. */
  public SettingsTopic(Cluster cluster, Consumer<Overrides> listener) {
    this.cluster = cluster;
    this.listener = listener;
    this.tail = new Tail(cluster, this);
  }

  @Override
  public void rewind() {
    settings.clear();
    windows.clear();
    current = null;
  }

  @Override
  public void read(ConsumerRecord<String, byte[]> record) {
    String key = String.valueOf(record.key());
    byte[] value = record.value();
    current = null;
    String name = key.substring(key.indexOf('/') + 1);
    try {
      if (key.startsWith(STREAM)) {
        settings.compute(name, (same, old) -> value == null ? null : Json.tree(value));
      } else if (key.startsWith(WINDOW)) {
        windows.compute(
            name, (same, old) -> value == null ? null : MaintenanceWindow.read(Json.tree(value)));
      }
    } catch (BadInputException foreign) {
      LOG.warn(
          "The record {} of {} is passed over: {}",
          Json.quoted(key),
          cluster.name(Topic.SETTINGS),
          foreign.getMessage());
    }
  }

  /** Reads the topic to its end. */
  public synchronized Overrides catchUp() {
    if (!tail.catchUp(Topic.SETTINGS, CURRENT)) {
      throw new TimeoutException("The settings could not be read to their end.");
    }
    if (current == null) {
      current = new Overrides(settings, windows);
      listener.accept(current);
    }
    return current;
  }

  /** Sets a stream's own settings; null takes them away. */
  public ProducerRecord<String, byte[]> settings(String stream, @Nullable JsonNode own) {
    return record(STREAM + stream, own);
  }

  /** Declares a window; null takes it away. */
  public ProducerRecord<String, byte[]> window(String id, @Nullable MaintenanceWindow window) {
    return record(WINDOW + id, window == null ? null : window.json());
  }

  private ProducerRecord<String, byte[]> record(String key, @Nullable JsonNode value) {
    return new ProducerRecord<>(
        cluster.name(Topic.SETTINGS),
        key,
        value == null ? null : value.toString().getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    tail.close();
  }
}
