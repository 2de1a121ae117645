package dev.prone.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prone.Launched;
import dev.prone.format.Configuration;
import dev.prone.format.StateFormat;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.Exports;
import dev.prone.streams.client.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes that are killed, frozen and cut off under load. -Dprone.long runs the long form.
 */
class FaultsIT {
  private static final int KILLS = Boolean.getBoolean("prone.long") ? 20 : 4;
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(4);

  @TempDir Path folder;
  private final Random random = new Random(Long.getLong("prone.seed", 1));
  private final int kafkaPort = Launched.freePort();
  private final int httpPort = Launched.freePort();
  private final Cluster cluster = Cluster.at("127.0.0.1:" + kafkaPort);
  private final List<AutoCloseable> started = new ArrayList<>();
  private Path settings;
  private Path timeouts;

  @BeforeEach
  void writeSettings() throws IOException {
    settings = Trial.settings(folder);
    timeouts = shortTimeouts(TRANSACTION_TIMEOUT);
  }

  private Path shortTimeouts(Duration transaction) throws IOException {
    return Files.writeString(
        folder.resolve("kafka.properties"),
        "session.timeout.ms=3000\ntransaction.timeout.ms=" + transaction.toMillis());
  }

  @AfterEach
  void stopEverything() throws Exception {
    for (int i = started.size() - 1; i >= 0; i--) {
      started.get(i).close();
    }
  }

  private <T extends AutoCloseable> T keep(T resource) {
    started.add(resource);
    return resource;
  }

  private Launched serve(String dataDir, int port, Object... kafka) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "serve",
                "--data-dir",
                dataDir,
                "--http-port",
                port,
                "--config",
                settings,
                "--kafka-config",
                timeouts));
    words.addAll(List.of(kafka));
    return keep(Launched.prone(folder, words.toArray()));
  }

  private Launched join(String dataDir, int port) {
    return serve(dataDir, port, "--bootstrap-server", cluster.address());
  }

  private Launched brokerProcess() {
    return keep(
        Launched.prone(folder, "broker", "--data-dir", "broker", "--kafka-port", kafkaPort));
  }

  private void brokerHere() {
    keep(TestBroker.start(folder.resolve("broker"), kafkaPort));
  }

  private Trial load() {
    return keep(new Trial(cluster, folder, settings));
  }

  private void awaitReadiness(int status) {
    await()
        .atMost(Launched.PATIENCE)
        .until(() -> Launched.status(httpPort, "/health/ready") == status);
  }

  @Test
  void killedAtRandomMomentsWithAndWithoutItsLocalState() throws Exception {
    brokerHere();
    String dataDir = "service";
    Launched service = join(dataDir, httpPort);
    Trial trial = load();
    for (int kill = 0; kill < KILLS; kill++) {
      // Most kills come while it works, and some while it is still recovering.
      if (kill % 4 == 3) {
        service.awaitOutput("Dashboard");
      } else {
        trial.awaitProgress();
        trial.changePartitioner();
      }
      Thread.sleep(random.nextInt(1500));
      service.close();
      dataDir = kill % 2 == 0 ? dataDir : "service" + kill;
      service = join(dataDir, httpPort);
    }
    trial.verify();
  }

  @Test
  void aSecondInstanceJoinsIsFrozenResumesAndLeaves() throws Exception {
    brokerHere();
    join("first", httpPort);
    Trial trial = load();
    trial.awaitProgress();
    trial.changePartitioner();
    int secondPort = Launched.freePort();
    Launched second = join("second", secondPort);
    awaitOwnWork(secondPort);

    second.signal("STOP");
    Thread.sleep(TRANSACTION_TIMEOUT.plusSeconds(2).toMillis());
    trial.awaitProgress();
    second.signal("CONT");
    second.awaitReady(secondPort);
    awaitOwnWork(secondPort);

    second.signal("TERM");
    assertThat(second.awaitExit()).isZero();
    trial.awaitProgress();
    trial.verify();
  }

  private static void awaitOwnWork(int port) {
    double before = records(port);
    await().atMost(Launched.PATIENCE).until(() -> records(port) > before + 20 * Trial.STREAMS);
  }

  private static double records(int port) {
    var metrics = Launched.get(port, "/metrics");
    return metrics == null
        ? 0
        : metrics
            .body()
            .lines()
            .filter(line -> line.startsWith("prone_records_total "))
            .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[1]))
            .sum();
  }

  @Test
  void theBrokerComesLateAndIsKilledAndReadinessTellsTheTruth() throws Exception {
    Launched service = join("service", httpPort);
    awaitReadiness(503);
    assertThat(Launched.status(httpPort, "/health/live")).isEqualTo(200);
    Launched broker = brokerProcess();
    service.awaitReady(httpPort);
    Trial trial = load();
    for (int kill = 0; kill < KILLS / 4; kill++) {
      trial.awaitProgress();
      Thread.sleep(random.nextInt(1000));
      broker.close();
      awaitReadiness(503);
      assertThat(Launched.status(httpPort, "/health/live")).isEqualTo(200);
      broker = brokerProcess();
      service.awaitReady(httpPort);
    }
    trial.awaitProgress();
    trial.verify();
  }

  @Test
  void theAllInOneServiceIsKilledAndRestartedOnItsDataFolder() throws Exception {
    Launched service = serve("all", httpPort, "--kafka-port", kafkaPort);
    service.awaitReady(httpPort);
    Trial trial = load();
    for (int kill = 0; kill < KILLS / 4; kill++) {
      trial.awaitProgress();
      Thread.sleep(random.nextInt(1000));
      service.close();
      service = serve("all", httpPort, "--kafka-port", kafkaPort);
      service.awaitReady(httpPort);
    }
    trial.awaitProgress();
    trial.verify();
  }

  @Test
  void aBacklogOfSlowRefreshesIsWorkedOffInShortTransactions() throws Exception {
    brokerHere();
    String yaml = "defaults: {horizon: 1, delays: 21, trial: [{type: polynomial, degree: 2}]}";
    settings = Files.writeString(settings, yaml);
    timeouts = shortTimeouts(Duration.ofSeconds(10));
    List<String> waves = Signals.waves(1, 1300);
    try (Topics topics = new Topics(cluster);
        var producer = cluster.producer()) {
      topics.ensure(1);
      for (String record : waves) {
        var unused =
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.SNAPSHOTS), "wide", record.getBytes(UTF_8)));
      }
    }
    Reader forecasts = keep(new Reader(cluster, Topic.FORECASTS));
    Launched first = join("first", httpPort);
    List<String> expected =
        Signals.forecasts("wide", Configuration.parse(yaml).settingsFor("wide"), waves);
    forecasts.awaitCount("wide", 600);
    first.close();
    join("second", httpPort);

    Signals.assertSame(forecasts.awaitCount("wide", waves.size()), expected);
    var learner = Exports.learner(cluster, "wide").orElseThrow();
    assertThat(learner.model().orElseThrow().trialNames()).hasSize(1035);
    assertThat(StateFormat.write(learner)).hasSizeGreaterThan(4 << 20);
  }
}
