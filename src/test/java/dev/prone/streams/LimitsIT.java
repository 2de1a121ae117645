package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.forecast.Settings;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.support.Limits;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service under a capped heap. -Dprone.long runs the full sizes. */
class LimitsIT {
  private static final boolean LONG = Boolean.getBoolean("prone.long");

  @TempDir Path folder;
  private final int port = Launched.freePort();
  private EmbeddedBroker broker;
  private Cluster cluster;
  private KafkaProducer<String, byte[]> producer;

  @BeforeEach
  void startBroker() {
    broker = TestBroker.start(folder.resolve("broker"), 0);
    // Compressed, a record far above the broker's limit still gets through it.
    cluster =
        new Cluster(
            broker.address(),
            Cluster.DEFAULT_PREFIX,
            Map.of("compression.type", "zstd", "max.request.size", "30000000"));
    producer = cluster.producer();
  }

  @AfterEach
  void stopBroker() {
    producer.close();
    broker.close();
  }

  private Launched serve(String heap, String yaml) throws IOException {
    Path settings = Files.writeString(folder.resolve("settings.yaml"), yaml);
    // Ten commits a second would cost much time, and leave less in the heap.
    Path client =
        Files.writeString(
            folder.resolve("client.properties"), LONG ? "" : "commit.interval.ms=1000");
    Launched service =
        Launched.prone(
            folder,
            LONG ? List.of("-Xmx" + heap) : Launched.quickInHeap(heap),
            "serve",
            "--bootstrap-server",
            cluster.address(),
            "--http-port",
            port,
            "--config",
            settings,
            "--kafka-config",
            client);
    service.awaitReady(port);
    return service;
  }

  private void send(String key, String value) {
    var unused =
        producer.send(
            new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), key, value.getBytes(UTF_8)));
  }

  private double metric(String name) {
    return Launched.get(port, "/metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private void awaitAccepted(long count) {
    await()
        .atMost(LONG ? Duration.ofMinutes(20) : Launched.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(() -> metric("prone_records_total") >= count);
  }

  @Test
  void whatIsPastALimitIsRefusedAndTheRestGoesOn() throws Exception {
    try (Launched service =
            serve(
                "256m",
                "streams: [{match: huge, trial: [{type: polynomial, degree: 9, tensor: true}]}]");
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      send("size", "{\"a\":1" + " ".repeat(Limits.RECORD_BYTES) + "}");
      send("depth", "{\"a\":" + "[".repeat(100_000) + "]".repeat(100_000) + "}");
      send("channels", "{\"values\":[" + "0,".repeat(Limits.CHANNELS) + "0]}");
      send("channel name", "{\"" + "n".repeat(Limits.NAME_LENGTH + 1) + "\":1}");
      send("k".repeat(Limits.NAME_LENGTH + 1), "{\"a\":1}");
      send("huge", "{\"values\":[1,2,3,4,5,6,7,8,9]}");
      send("field", "{\"values\":[" + "0,".repeat(Limits.CHANNELS - 1) + "0]}");
      send("names", "{\"" + "n".repeat(1000) + "\":[" + "0,".repeat(400_000) + "0]}");
      send("readings", "[" + "{\"a\":1},".repeat(2_000_000) + "{\"a\":1}]");
      Oversized.all(folder).parallelStream().forEach(this::assertRefused);
      send("sound", "{\"a\":1}");

      forecasts.awaitCount("sound", 1);
      await().atMost(Launched.PATIENCE).until(() -> metric("prone_rejections_total") == 9);
      assertThat(Launched.get(port, "/metrics").body())
          .contains("prone_rejections_total{reason=\"set-aside\"} 0");
      assertThat(service.output()).doesNotContain("OutOfMemoryError");
    }
  }

  private void assertRefused(Oversized request) {
    HttpResponse<String> answer =
        await()
            .atMost(Launched.PATIENCE)
            .until(
                () -> Launched.post(port, request.route(), request.body()),
                each -> each.statusCode() != 503);
    assertThat(answer.body()).as(request.what()).contains(request.refusal());
    assertThat(answer.statusCode()).as(request.what()).isIn(400, 413);
  }

  @Test
  void moreStreamsThanFitTheHeapAndManyOneOffKeysDoNoHarm() throws Exception {
    int streams = LONG ? 20_000 : 600;
    int oneOff = LONG ? 100_000 : 3000;
    List<String> waves = Signals.waves(1, 20);
    String yaml = "defaults: {forecast-every: 19}";
    try (Launched service = serve(LONG ? "1g" : "160m", yaml);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      for (int round = 0; round < waves.size(); round += 5) {
        for (int s = 0; s < streams; s++) {
          for (String record : waves.subList(round, round + 5)) {
            send("s" + s, record);
          }
        }
        if (round == 5) {
          // Before the one-off keys, which are smaller and count as residents too.
          awaitAccepted(streams * 10L);
          assertThat(metric("prone_resident_streams")).isLessThan(streams);
        }
        for (int key = 0; round == 10 && key < oneOff; key++) {
          send("once" + key, "{\"a\":1}");
        }
      }
      awaitAccepted((long) streams * waves.size() + oneOff);

      assertThat(metric("prone_resident_streams")).isLessThan(streams + oneOff);
      assertThat(metric("prone_load_seconds_count")).isGreaterThanOrEqualTo(streams);
      assertThat(metric("prone_resident_bytes"))
          .isLessThan(1.2 * metric("prone_resident_limit_bytes"));
      assertThat(service.output()).doesNotContain("OutOfMemoryError", "ERROR");
      List<String> all = Signals.forecasts("s7", Settings.DEFAULTS, waves);
      Signals.assertSame(
          forecasts.awaitCount("s7", 2).subList(0, 2), List.of(all.get(0), all.get(19)));
    }
  }
}
