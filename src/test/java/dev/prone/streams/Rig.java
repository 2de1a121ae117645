package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.format.Configuration;
import dev.prone.format.output.Json;
import dev.prone.streams.InputProgress.Heard;
import dev.prone.streams.store.ChunkedStore;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The service's topology with no broker, under a clock that the test moves. */
final class Rig implements AutoCloseable {
  private final Path folder;
  private final Map<Topic, List<TestRecord<byte[], byte[]>>> seen = new EnumMap<>(Topic.class);
  private Instant now = Instant.parse("2026-03-01T12:00:00Z");
  private TopologyTestDriver driver;
  private Learners built;

  /** While it is set, the input from this time on counts as unread. */
  Instant unreadFrom;

  private Instant startedAt;

  final InputProgress progress =
      new InputProgress(
          Map.of(),
          () ->
              new Heard(
                  startedAt.toEpochMilli(),
                  (unreadFrom == null ? now : unreadFrom).toEpochMilli()));

  /** That of the next restart. At first, all work is waited for. */
  Pace pace = new Pace(Duration.ofDays(1), Long.MAX_VALUE);

  Rig(Path folder) {
    this.folder = folder;
    start(Learners.builder());
  }

  static Learners.Builder configured(String yaml) {
    return Learners.builder().configuration(Configuration.parse(yaml));
  }

  private void start(Learners.Builder learners) {
    startedAt = now;
    built = learners.build();
    Properties config = new Properties();
    config.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    driver = new TopologyTestDriver(ServiceTopology.of(built, "", pace, progress), config, now);
  }

  /** Loses all objects, and keeps what the store holds. */
  void restart(Learners.Builder learners) {
    Map<Bytes, byte[]> kept = entries();
    for (Topic topic : Topic.values()) {
      records(topic);
    }
    driver.close();
    start(learners);
    kept.forEach(store()::put);
  }

  Learners learners() {
    return built;
  }

  Instant now() {
    return now;
  }

  KeyValueStore<Bytes, byte[]> store() {
    return driver.getKeyValueStore(ChunkedStore.STORE);
  }

  /** What the store holds of streams. */
  Map<Bytes, byte[]> stored() {
    Map<Bytes, byte[]> all = entries();
    all.keySet().removeIf(ChunkedStore.Kind.POSITION::holds);
    return all;
  }

  private Map<Bytes, byte[]> entries() {
    Map<Bytes, byte[]> all = new TreeMap<>();
    try (var entries = store().all()) {
      entries.forEachRemaining(entry -> all.put(entry.key, entry.value));
    }
    return all;
  }

  void send(Topic topic, TestRecord<byte[], byte[]> record) {
    driver
        .createInputTopic(
            topic.named(""),
            new ByteArraySerializer(),
            new ByteArraySerializer(),
            now,
            Duration.ZERO)
        .pipeInput(record);
  }

  void send(String key, String value) {
    send(
        Topic.SNAPSHOTS,
        new TestRecord<>(
            key == null ? null : key.getBytes(UTF_8),
            value == null ? null : value.getBytes(UTF_8)));
  }

  /** Sends records a tenth of a second apart. */
  void send(String key, List<String> values) {
    for (String value : values) {
      send(key, value);
      pass(Duration.ofMillis(100));
    }
  }

  void pass(Duration time) {
    for (Duration left = time;
        left.compareTo(Duration.ZERO) > 0;
        left = left.minus(LearnerProcessor.TICK)) {
      Duration step = left.compareTo(LearnerProcessor.TICK) < 0 ? left : LearnerProcessor.TICK;
      now = now.plus(step);
      driver.advanceWallClockTime(step);
    }
  }

  /** All that a topic has got so far. */
  List<TestRecord<byte[], byte[]>> records(Topic topic) {
    List<TestRecord<byte[], byte[]>> all = seen.computeIfAbsent(topic, none -> new ArrayList<>());
    String name =
        topic == Topic.CHANGELOG
            ? driver.producedTopicNames().stream()
                .filter(each -> each.endsWith("-changelog"))
                .findFirst()
                .orElse("")
            : topic.named("");
    if (driver.producedTopicNames().contains(name)) {
      all.addAll(
          driver
              .createOutputTopic(name, new ByteArrayDeserializer(), new ByteArrayDeserializer())
              .readRecordsToList());
    }
    return all;
  }

  List<String> values(Topic topic, String stream) {
    return records(topic).stream()
        .filter(record -> record.key() != null && stream.equals(new String(record.key(), UTF_8)))
        .map(record -> record.value() == null ? null : new String(record.value(), UTF_8))
        .toList();
  }

  List<JsonNode> json(Topic topic, String stream) {
    return values(topic, stream).stream()
        .map(value -> value == null ? null : Json.tree(value.getBytes(UTF_8)))
        .toList();
  }

  JsonNode last(Topic topic, String stream) {
    List<JsonNode> all = json(topic, stream);
    return all.get(all.size() - 1);
  }

  List<String> alertKinds(String stream) {
    return json(Topic.ALERTS, stream).stream().map(alert -> alert.get("kind").asText()).toList();
  }

  List<String> rejectedHeader(String name) {
    return records(Topic.REJECTED).stream()
        .map(record -> new String(record.headers().lastHeader(name).value(), UTF_8))
        .toList();
  }

  @Override
  public void close() {
    driver.close();
  }
}
