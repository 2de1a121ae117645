package dev.prone.streams.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.bridge.InputRecord;
import dev.prone.bridge.InputWriter;
import dev.prone.bridge.RefusedException;
import dev.prone.streams.Topic;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Topics;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker under a bound. The test plays the learner, so it decides what has been learned. */
class DiskQuotaIT {
  private static final int BOUND_MB = 16;
  private static final int RECORDS_PER_MB = 4;

  @TempDir Path folder;
  private EmbeddedBroker broker;
  private Cluster cluster;
  private Topics topics;
  private KafkaProducer<String, byte[]> producer;
  private int keys;

  @BeforeEach
  void start() {
    broker = EmbeddedBroker.start(folder, 0, BOUND_MB << 20, Map.of());
    cluster = Cluster.at(broker.address()).embedded(broker::noRoom);
    topics = new Topics(cluster);
    topics.ensure(1);
    producer = cluster.producer();
  }

  @AfterEach
  void stop() {
    producer.close(Duration.ZERO);
    topics.close();
    broker.close();
  }

  @Test
  void outputsAndLearnedInputMakeRoomAndNothingElseDoes() throws Exception {
    write(Topic.CHANGELOG, 1);
    write(Topic.RETIRED_MODELS, 1);
    write(Topic.SNAPSHOTS, 2);
    write(Topic.ALERTS, 1);

    ageAllByEightDays();
    until(() -> first(Topic.ALERTS) == RECORDS_PER_MB);
    assertThat(first(Topic.SNAPSHOTS)).as("old, but not learned").isZero();
    learnUpTo(2 * RECORDS_PER_MB);
    until(() -> first(Topic.SNAPSHOTS) == 2 * RECORDS_PER_MB);

    write(Topic.SNAPSHOTS, 2);
    write(Topic.FORECASTS, 24);
    until(() -> logBytes() < BOUND_MB << 20 && broker.noRoom().isEmpty());
    assertThat(first(Topic.FORECASTS)).isBetween(12L * RECORDS_PER_MB, 22L * RECORDS_PER_MB);

    long written = 0;
    while (broker.noRoom().isEmpty()) {
      written = send(cluster.evenWithNoRoom("test"), Topic.SNAPSHOTS, 2).offset() + 1;
      Thread.sleep(400);
    }
    Future<RecordMetadata> waiting = producer.send(record(Topic.SNAPSHOTS));
    assertEveryProducerIsToldWhy();
    assertThat(waiting).isNotDone();
    assertThat(first(Topic.SNAPSHOTS)).isEqualTo(2 * RECORDS_PER_MB);

    learnUpTo(written);
    assertThat(waiting.get().offset()).isEqualTo(written);
    assertThat(first(Topic.CHANGELOG)).isZero();
    assertThat(first(Topic.RETIRED_MODELS)).isZero();
    // The quota may have taken every closed segment of forecasts by now.
    send(cluster, Topic.FORECASTS, 3);
    assertOnlyClosedOutputsGoWhileItIsStopped();
  }

  private void assertEveryProducerIsToldWhy() {
    try (InputWriter writer = new InputWriter(cluster)) {
      assertThatThrownBy(
              () ->
                  writer.deliver(
                      Stream.of(writer.addressed(new InputRecord("a", new byte[] {'1'})))))
          .isInstanceOfSatisfying(
              RefusedException.class, refusal -> assertThat(refusal.kind().status()).isEqualTo(503))
          .hasMessageContaining("16 MB of --max-disk");
    }
    assertThatThrownBy(() -> send(cluster.withDefaults(Map.of("retries", 1)), Topic.SNAPSHOTS, 1))
        .hasCauseInstanceOf(KafkaStorageException.class)
        .hasMessageContaining("16 MB of --max-disk");
  }

  private void assertOnlyClosedOutputsGoWhileItIsStopped() throws IOException {
    broker.close();
    List<Path> others = segments().stream().filter(file -> !isForecasts(file)).toList();
    assertThat(segments()).filteredOn(DiskQuotaIT::isForecasts).hasSizeGreaterThan(1);
    while (Retention.deleteOldestOutput(folder)) {
      assertThat(segments()).containsAll(others);
    }
    assertThat(segments()).filteredOn(DiskQuotaIT::isForecasts).hasSize(1);
  }

  private static boolean isForecasts(Path segment) {
    return segment.getParent().endsWith("prone.forecasts-0");
  }

  /** Slowly enough for the checks to close segments on the way. */
  private void write(Topic topic, int megabytes) throws Exception {
    for (int i = 0; i < megabytes * RECORDS_PER_MB; i++) {
      producer.send(record(topic)).get();
      Thread.sleep(15);
    }
  }

  private RecordMetadata send(Cluster as, Topic topic, int megabytes) throws Exception {
    try (var own = as.producer()) {
      RecordMetadata last = null;
      for (int i = 0; i < megabytes * RECORDS_PER_MB; i++) {
        last = own.send(record(topic)).get();
      }
      return last;
    }
  }

  private ProducerRecord<String, byte[]> record(Topic topic) {
    return new ProducerRecord<>(
        cluster.name(topic), "key" + keys++, new byte[(1 << 20) / RECORDS_PER_MB]);
  }

  private void learnUpTo(long offset) {
    var offsets = Map.of(partition(Topic.SNAPSHOTS), new OffsetAndMetadata(offset));
    Cluster.await(topics.admin().alterConsumerGroupOffsets(cluster.group(), offsets).all());
  }

  private long first(Topic topic) {
    var earliest = topics.admin().listOffsets(Map.of(partition(topic), OffsetSpec.earliest()));
    return Cluster.await(earliest.partitionResult(partition(topic))).offset();
  }

  private TopicPartition partition(Topic topic) {
    return new TopicPartition(cluster.name(topic), 0);
  }

  private void ageAllByEightDays() {
    long then = System.currentTimeMillis() - Duration.ofDays(8).toMillis();
    segments().forEach(file -> file.toFile().setLastModified(then));
  }

  private List<Path> segments() {
    return files().stream().filter(file -> file.toString().endsWith(".log")).toList();
  }

  /** With what awaits deletion. Indexes are sparse files, whose length says nothing. */
  private long logBytes() {
    return files().stream()
        .filter(file -> !file.getFileName().toString().contains("index"))
        .mapToLong(file -> file.toFile().length())
        .sum();
  }

  private List<Path> files() {
    return Arrays.stream(folder.toFile().listFiles(File::isDirectory))
        .flatMap(partition -> Arrays.stream(partition.listFiles()))
        .map(File::toPath)
        .toList();
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Launched.PATIENCE).until(condition);
  }
}
