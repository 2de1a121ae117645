package dev.prone.streams;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prone.Launched;
import dev.prone.forecast.Settings;
import dev.prone.format.Configuration;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Slow and large models on a real broker. -Dprone.long has the usual timeout and full sizes. */
class SlowStreamsIT {
  private static final boolean LONG = Boolean.getBoolean("prone.long");
  private static final int TIMEOUT_MILLIS = LONG ? 20_000 : 3000;

  @TempDir static Path folder;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void startBroker() {
    broker = TestBroker.start(folder.resolve("broker"), 0);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
    Gate.remove();
  }

  @Test
  void aStepThatOutlastsTheTransactionTimeoutStallsNoOtherStreamAndLosesNothing() throws Exception {
    Cluster cluster =
        new Cluster(
            broker.address(), "gate.", Map.of("transaction.timeout.ms", "" + TIMEOUT_MILLIS));
    Settings settings = Configuration.parse(Gate.SETTINGS).settingsFor("slow");
    List<String> slow = Gate.wavesSlowAt(20, 40);
    List<String> expected = Signals.forecasts("slow", settings, slow);
    List<String> quick = Signals.waves(2, 40);
    List<String> others = IntStream.range(0, 8).mapToObj(s -> "s" + s).toList();
    MeterRegistry meters = new SimpleMeterRegistry();
    Learners learners = Rig.configured(Gate.SETTINGS).metrics(meters).build();
    Gate.shut();
    try (Service service = Service.start(cluster, learners, folder.resolve("gate"), 1, meters);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS);
        Reader alerts = new Reader(cluster, Topic.ALERTS)) {
      Signals.send(cluster, 0, "slow", slow);
      others.forEach(other -> Signals.send(cluster, 0, other, quick.subList(0, 20)));
      assertThat(alerts.awaitText("slow", "\"kind\":\"slow\"")).contains("refresh-every");
      // With the wait for the alert, that is past the timeout and the broker's look for it.
      Thread.sleep(LONG ? 14_000 : 1500);
      others.forEach(other -> Signals.send(cluster, 0, other, quick.subList(20, 40)));
      for (String other : others) {
        Signals.assertSame(
            forecasts.awaitCount(other, 40), Signals.forecasts(other, settings, quick));
      }
      assertThat(forecasts.of("slow")).hasSize(20);
      assertThat(meters.get("prone.waiting.records").gauge().value()).isGreaterThanOrEqualTo(20);

      Gate.open();
      Signals.assertSame(forecasts.awaitCount("slow", 40), expected);
    }
  }

  @Test
  @EnabledIfSystemProperty(
      named = "prone.long",
      matches = "true",
      disabledReason = "Give -Dprone.long")
  void aCheckpointThatAQuotaKeepsFromBeingCommittedIsNamedAndIsNotLost() throws Exception {
    Cluster cluster = new Cluster(broker.address(), "quota.", Map.of());
    Path client =
        Files.write(
            folder.resolve("quota.properties"),
            List.of("transaction.timeout.ms=3000", "compression.type=none"));
    try (Launched service =
            serve(cluster, "1g", "defaults: {preset: edmd}", "--kafka-config", client);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      throttle(cluster, 300_000.0);
      Signals.send(cluster, 0, "large", readings(40));
      service.awaitOutput("of the stream \"large\", which holds");
      throttle(cluster, null);
      assertThat(forecasts.awaitCount("large", 130).get(129)).contains("\"sequence\":129");
    }
  }

  /** Of every client; null ends it. */
  private static void throttle(Cluster cluster, Double bytesPerSecond) throws Exception {
    ClientQuotaAlteration change =
        new ClientQuotaAlteration(
            new ClientQuotaEntity(Collections.singletonMap(ClientQuotaEntity.CLIENT_ID, null)),
            List.of(new ClientQuotaAlteration.Op("producer_byte_rate", bytesPerSecond)));
    try (var admin = cluster.admin()) {
      admin.alterClientQuotas(List.of(change)).all().get();
    }
  }

  @Test
  void aRecordOfManyReadingsNeedsTheHeapOfOneOutcome() throws Exception {
    // Each forecast of the short form holds 1.4 MB, and each model of the long one about 30.
    String yaml = LONG ? "defaults: {preset: edmd}" : "defaults: {preset: dmd, horizon: 6000}";
    List<String> readings = readings(LONG ? 60 : 10);
    Cluster cluster = Cluster.at(broker.address());
    try (Launched service = serve(cluster, LONG ? "1g" : "128m", yaml);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      Signals.send(cluster, 0, "large", List.of("[" + String.join(",", readings) + "]"));
      forecasts.until(() -> forecasts.count() >= 130 || service.output().contains("OutOfMemory"));
      assertThat(service.output()).doesNotContain("OutOfMemory", "ERROR");
      assertThat(forecasts.of("large").get(129)).contains("\"sequence\":129");
    }
  }

  private static List<String> readings(int channels) {
    Random random = new Random(1);
    return IntStream.range(0, 130)
        .mapToObj(
            step ->
                IntStream.rangeClosed(1, channels)
                    .mapToObj(c -> "" + (Math.sin(0.1 * step * c) + random.nextFloat() / 10))
                    .collect(Collectors.joining(",", "{\"values\":[", "]}")))
        .toList();
  }

  private static Launched serve(Cluster cluster, String heap, String yaml, Object... more)
      throws IOException {
    int port = Launched.freePort();
    Path settings = Files.writeString(folder.resolve("settings.yaml"), yaml);
    List<Object> words = new ArrayList<>(List.of("serve", "--config", settings, "--partitions", 1));
    words.addAll(List.of("--bootstrap-server", cluster.address(), "--http-port", port));
    words.addAll(List.of("--topic-prefix", cluster.prefix()));
    words.addAll(List.of(more));
    List<String> options = LONG ? List.of("-Xmx" + heap) : Launched.quickInHeap(heap);
    Launched service = Launched.prone(folder, options, words.toArray());
    service.awaitReady(port);
    return service;
  }
}
