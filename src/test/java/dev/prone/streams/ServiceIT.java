package dev.prone.streams;

import static dev.prone.cli.Run.prone;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.prone.Launched;
import dev.prone.Needs;
import dev.prone.cli.Run;
import dev.prone.forecast.Learner;
import dev.prone.forecast.Reading;
import dev.prone.forecast.Settings;
import dev.prone.forecast.Snapshot;
import dev.prone.format.Configuration;
import dev.prone.format.ModelFormat;
import dev.prone.format.StateFormat;
import dev.prone.format.output.Json;
import dev.prone.streams.client.Cluster;
import dev.prone.streams.client.ReadProgress;
import dev.prone.streams.client.Sender;
import dev.prone.streams.client.Topics;
import dev.prone.streams.service.EmbeddedBroker;
import dev.prone.streams.service.Service;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service and its commands against a real broker. Each test has topics of its own. */
class ServiceIT {
  private static final AtomicInteger PREFIXES = new AtomicInteger();

  @TempDir static Path brokerFolder;
  private static EmbeddedBroker broker;

  @TempDir Path folder;
  private final Cluster cluster =
      new Cluster(broker.address(), "t" + PREFIXES.incrementAndGet() + ".", Map.of());

  @BeforeAll
  static void startBroker() {
    broker = TestBroker.start(brokerFolder, 0);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private Service serve(Configuration configuration) {
    Learners learners = Learners.builder().configuration(configuration).build();
    Service service =
        Service.start(cluster, learners, folder.resolve("state"), 2, new SimpleMeterRegistry());
    await().atMost(Launched.PATIENCE).until(service::ready);
    return service;
  }

  private Run command(Object... words) {
    List<Object> all = new ArrayList<>(List.of(words));
    all.addAll(
        List.of("--bootstrap-server", cluster.address(), "--topic-prefix", cluster.prefix()));
    return prone(all.toArray());
  }

  private Run succeeds(Object... words) {
    Run run = command(words);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private void send(Integer partition, String key, List<String> values) {
    Signals.send(cluster, partition, key, values);
  }

  @Test
  void aRecordingGivesTheForecastsOfBacktestThoughTheServiceStopsHalfway() throws Exception {
    Path recording =
        Files.write(
            folder.resolve("ETTh2.csv"),
            Files.readAllLines(Needs.recording("ett/ETTh2.csv")).subList(0, 3001));
    Path expected = folder.resolve("forecasts.jsonl");
    assertThat(prone("backtest", recording, "--horizon", 3, "--forecasts", expected).status())
        .isZero();
    List<String> rows = prone("convert", recording).out().lines().toList();
    Configuration configuration = Configuration.of(Settings.DEFAULTS.withHorizon(3));

    succeeds("replay", recording);
    try (Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      try (Service first = serve(configuration)) {
        send(null, "halves", rows.subList(0, rows.size() / 2));
        forecasts.awaitCount("halves", rows.size() / 2);
      }
      send(null, "halves", rows.subList(rows.size() / 2, rows.size()));
      try (Service second = serve(configuration)) {
        forecasts.until(() -> forecasts.count() >= 2 * rows.size());
      }
      List<String> backtest = Files.readAllLines(expected);
      assertThat(backtest).hasSize(3000);
      Signals.assertSame(forecasts.toEnd().of("ETTh2"), backtest);
      Signals.assertSame(
          forecasts.of("halves"),
          backtest.stream().map(line -> line.replace("ETTh2", "halves")).toList());
    }
  }

  @Test
  void oneWeatherStreamServesBuildingsOnTwoInstancesThoughAllIsSentAtOnce() {
    Configuration configuration =
        Configuration.parse(
            "streams: [{match: 'b*', controls: [temp], controls-from: weather, horizon: 3}]");
    double[] temp = new Random(1).doubles(160, 10, 30).toArray();
    BiFunction<String, Integer, List<String>> records =
        (channel, count) ->
            IntStream.range(0, count)
                .mapToObj(
                    k ->
                        "{\"time\":%d,\"values\":{\"%s\":%s}}"
                            .formatted(1_772_366_400 + 3600 * k, channel, temp[k]))
                .toList();
    Learners more = Learners.builder().configuration(configuration).build();
    try (Service first = serve(configuration);
        Service second =
            Service.start(cluster, more, folder.resolve("second"), 2, new SimpleMeterRegistry());
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      await()
          .atMost(Launched.PATIENCE)
          .until(() -> more.runningTasks() == 1 && first.ready() && second.ready());
      send(0, "b0", records.apply("load", 150));
      send(null, "weather", records.apply("temp", 160));
      send(1, "b1", records.apply("load", 150));
      for (String building : List.of("b0", "b1")) {
        JsonNode last = Json.tree(forecasts.awaitCount(building, 150).get(149).getBytes(UTF_8));
        assertThat(last.at("/values/load/2").asDouble()).isCloseTo(temp[152], within(0.01));
      }
    }
  }

  @Test
  void telegrafsSampleConfigurationKeysByHostAndEachSeriesIsLearned() {
    List<String> series =
        List.of("cpu,cpu=cpu0,host=pi", "cpu,cpu=cpu1,host=pi", "mem,host=pi", "system,host=pi");
    List<String> lines = new ArrayList<>();
    for (int step = 0; step < 30; step++) {
      String time = " " + (1_772_366_400 + 10 * step) + "000000000\n";
      series.forEach(name -> lines.add(name + " used=1.5" + time));
      lines.add("system,host=pi uptime=" + step + "i" + time);
    }
    try (Service service = serve(Configuration.DEFAULTS);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS);
        Reader rejected = new Reader(cluster, Topic.REJECTED)) {
      send(null, "pi", lines);
      series.forEach(name -> forecasts.awaitText(name, "2026-03-01T12:04:50Z"));
      assertThat(forecasts.awaitText("system,host=pi", "\"uptime\":29.0"))
          .contains("\"used\":[1.5");
      assertThat(rejected.toEnd().count()).isZero();
    }
  }

  @Test
  void aWideFieldGoesThroughABrokerWithDefaultLimits() {
    Configuration configuration =
        Configuration.parse("defaults: {trial: [{type: rbf, centres: 6, warm-up: 12}]}");
    Learner local = new Learner(configuration.settingsFor("field"));
    try (Service service = serve(configuration);
        Sender sender = new Sender(cluster);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS);
        Reader models = new Reader(cluster, Topic.MODELS)) {
      for (int t = 0; t < 30; t++) {
        double[] field = new double[20_000];
        double phase = 0.5 * t;
        Arrays.setAll(field, i -> Math.sin(i / 900.0 - phase));
        Reading reading = new Reading(null, Snapshot.numbered(field.length), field);
        sender.send("field", reading);
        local.accept(reading);
      }
      JsonNode last = Json.tree(forecasts.awaitCount("field", 30).get(29).getBytes(UTF_8));
      assertThat(last.get("values")).hasSize(20_000);
      assertThat(models.awaitText("field", "\"pairs\":29")).contains("\"parts\"");

      byte[] whole = succeeds("inspect", "field", "--json").out().getBytes(UTF_8);
      assertThat(
              Arrays.deepEquals(
                  ModelFormat.read(whole).solution().k(),
                  local.model().orElseThrow().solution().k()))
          .isTrue();
    }
  }

  @Test
  void streamsAreListedExportedResetAndImportedWhereverTheirProducerPutThem() throws Exception {
    List<String> waves = Signals.waves(1, 80);
    int elsewhere = 1 - Signals.partitionOf("pump", 2);
    Path state = folder.resolve("pump.state");
    try (Service service = serve(Configuration.DEFAULTS);
        Reader statuses = new Reader(cluster, Topic.STATUS);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      send(elsewhere, "pump", waves.subList(0, 60));
      statuses.awaitText("pump", "\"accepted\":60");
      assertThat(succeeds("inspect").out()).containsPattern("pump +60 +ready");
      assertThat(succeeds("inspect", "pump").out()).contains("Singular values");

      succeeds("export", "pump", state);
      assertThat(succeeds("reset", "pump").err()).contains("Forgot");
      assertThat(command("inspect", "pump").status()).isEqualTo(2);
      assertThat(command("export", "pump", folder.resolve("none")).status()).isEqualTo(2);

      Path other = folder.resolve("other.state");
      Learner explicit = new Learner(Configuration.parse(WithRig.LINEAR).settingsFor("pump"));
      Signals.forecasts("pump", explicit, waves);
      Run refused = command("import", "pump", Files.write(other, StateFormat.write(explicit)));
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("other dictionaries");

      assertThat(succeeds("import", "pump", state).err()).contains("goes on from 60");
      send(null, "pump", waves.subList(60, 80));
      Signals.assertSame(
          forecasts.awaitCount("pump", 80), Signals.forecasts("pump", Settings.DEFAULTS, waves));
    }
  }

  @Test
  void historyFromAFileWarmStartsALiveStream() throws Exception {
    List<String> waves = Signals.waves(2, 201);
    Path history = Files.write(folder.resolve("history.jsonl"), waves.subList(0, 200));
    Path state = folder.resolve("history.state");
    assertThat(prone("fit", history, "--state", state).status()).isZero();
    try (Service service = serve(Configuration.DEFAULTS);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      succeeds("import", "live", state);
      send(1 - Signals.partitionOf("live", 2), "live", waves.subList(200, 201));
      assertThat(forecasts.awaitCount("live", 1).get(0))
          .contains("\"sequence\":200")
          .isEqualTo(
              Signals.forecasts(
                      "live", StateFormat.read(Files.readAllBytes(state)), waves.subList(200, 201))
                  .get(0));
    }
  }

  @Test
  void aStreamHasOneHomeWhicheverPartitionItComesOnAndThoughTheTopicGrows() {
    List<String> waves = new ArrayList<>(Signals.waves(3, 50));
    waves.set(12, waves.get(12) + " ".repeat(900_000));
    try (Service service = serve(Configuration.DEFAULTS);
        var admin = cluster.admin();
        Reader forecasts = new Reader(cluster, Topic.FORECASTS);
        Reader rejected = new Reader(cluster, Topic.REJECTED)) {
      int sent = 0;
      for (int partition : new int[] {1, 0, 1, 2, 0}) {
        if (partition == 2) {
          NewPartitions three = NewPartitions.increaseTo(3);
          Cluster.await(admin.createPartitions(Map.of(cluster.name(Topic.SNAPSHOTS), three)).all());
          send(2, "young", waves.subList(0, 10));
        }
        send(partition, "moves", waves.subList(sent, sent += 10));
        forecasts.awaitCount("moves", sent);
      }
      forecasts.awaitCount("young", 10);
      send(0, "young", waves.subList(10, 50));
      for (String stream : List.of("moves", "young")) {
        Signals.assertSame(
            forecasts.awaitCount(stream, 50), Signals.forecasts(stream, Settings.DEFAULTS, waves));
      }

      send(0, "moves", Arrays.asList("junk", null, waves.get(0), waves.get(1)));
      assertThat(forecasts.awaitCount("moves", 52).subList(50, 52))
          .isEqualTo(forecasts.of("moves").subList(0, 2));
      assertThat(rejected.toEnd().of("moves")).containsExactly("junk");
    }
  }

  @Test
  void twoPartitionsThatBeginOneStreamAtOnceAgreeOnItsHome() {
    try (Topics topics = new Topics(cluster);
        var producer = cluster.producer()) {
      topics.ensure(2);
      for (int i = 0; i < 400; i++) {
        byte[] untimed = ("{\"a\":" + i + "}").getBytes(UTF_8);
        var unused =
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.SNAPSHOTS), i / 20 % 2, "s" + i % 20, untimed));
      }
    }
    try (Service service = serve(Configuration.of(Settings.DEFAULTS.withHorizon(1)));
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      for (int s = 0; s < 20; s++) {
        assertThat(forecasts.awaitCount("s" + s, 20).get(19)).contains("\"sequence\":19,");
      }
    }
  }

  @Test
  void inputCountsAsReadOnlyOnceItIsAndWhatWasDeletedUnreadRaisesAnAlert() {
    TopicPartition first = new TopicPartition(cluster.name(Topic.SNAPSHOTS), 0);
    List<String> waves = Signals.waves(4, 30);
    try (Topics topics = new Topics(cluster);
        ReadProgress progress = new ReadProgress(cluster, topics.admin())) {
      try (Service service = serve(Configuration.DEFAULTS)) {
        send(0, "s", waves.subList(0, 10));
        await().atMost(Launched.PATIENCE).pollInSameThread().until(() -> progress.readUpTo() > 0);
      }
      send(0, "s", waves.subList(10, 30));
      long sentAt = System.currentTimeMillis();
      Cluster.await(
          topics.admin().deleteRecords(Map.of(first, RecordsToDelete.beforeOffset(25))).all());
      assertThat(List.of(progress.readUpTo(), progress.readUpTo())).allMatch(time -> time < sentAt);

      try (Service service = serve(Configuration.DEFAULTS);
          Reader alerts = new Reader(cluster, Topic.ALERTS)) {
        assertThat(alerts.awaitText(first.topic(), "input-lost"))
            .contains("15 records", "offset 10");
        abortARecord();
        long abortedAt = System.currentTimeMillis();
        await()
            .atMost(Launched.PATIENCE)
            .pollInSameThread()
            .until(() -> progress.readUpTo() > abortedAt);
      }
    }
  }

  @Test
  void aServiceWhoseOffsetsWereForgottenGoesOnWhereItStopped() {
    List<String> untimed =
        IntStream.range(0, 60).mapToObj(i -> "{\"a\":" + Math.sin(i) + "}").toList();
    try (Topics topics = new Topics(cluster)) {
      topics.ensure(2);
      Reader forecasts = new Reader(cluster, Topic.FORECASTS);
      // Partition 0 is the stream's home, so what comes on the other is routed.
      try (Service service = serve(Configuration.DEFAULTS)) {
        send(0, "s", untimed.subList(0, 10));
        forecasts.awaitCount("s", 10);
        send(1, "s", untimed.subList(10, 20));
        forecasts.awaitCount("s", 20);
      }

      forgetOffsets(topics.admin());
      send(1, "s", untimed.subList(20, 30));
      try (Service service = serve(Configuration.DEFAULTS)) {
        forecasts.awaitCount("s", 30);
      }

      forgetOffsets(topics.admin());
      deleteRecords(topics.admin(), Topic.SNAPSHOTS, Topic.ROUTED, Topic.CLAIMS);
      send(1, "s", untimed.subList(30, 40));
      try (Service service = serve(Configuration.DEFAULTS)) {
        forecasts.awaitCount("s", 40);
      }

      // A new topic of the same name has offsets of its own.
      Cluster.await(topics.admin().deleteTopics(List.of(cluster.name(Topic.SNAPSHOTS))).all());
      await().until(() -> !topics.existing().containsKey(Topic.SNAPSHOTS));
      topics.ensure(2);
      send(0, "s", untimed.subList(40, 60));
      try (forecasts;
          Service service = serve(Configuration.DEFAULTS);
          Reader alerts = new Reader(cluster, Topic.ALERTS)) {
        forecasts.awaitCount("s", 60);
        Signals.assertSame(
            forecasts.toEnd().of("s"), Signals.forecasts("s", Settings.DEFAULTS, untimed));
        assertThat(alerts.toEnd().all().toString()).doesNotContain("input-lost");
      }
    }
  }

  /** As a cluster does after offsets.retention.minutes, once the group's members have left. */
  private void forgetOffsets(Admin admin) {
    await()
        .atMost(Launched.PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () -> Cluster.await(admin.deleteConsumerGroups(List.of(cluster.group())).all()));
  }

  private void deleteRecords(Admin admin, Topic... topics) {
    for (Topic topic : topics) {
      for (int partition = 0; partition < (topic == Topic.CLAIMS ? 1 : 2); partition++) {
        TopicPartition place = new TopicPartition(cluster.name(topic), partition);
        Cluster.await(admin.deleteRecords(Map.of(place, RecordsToDelete.beforeOffset(-1))).all());
      }
    }
  }

  /** On a partition that has had no other, so that the learners never commit past it. */
  private void abortARecord() {
    try (var producer =
        cluster.withDefaults(Map.of("transactional.id", cluster.prefix())).producer()) {
      producer.initTransactions();
      producer.beginTransaction();
      var unused =
          producer.send(new ProducerRecord<>(cluster.name(Topic.SNAPSHOTS), 1, "s", new byte[1]));
      producer.flush();
      producer.abortTransaction();
    }
  }

  @Test
  void anErrorEndsTheProcessAndLosesNoInput() throws Exception {
    Path settings =
        Files.writeString(folder.resolve("settings.yaml"), RecoveryTest.Brittle.SETTINGS);
    try (Topics topics = new Topics(cluster)) {
      topics.ensure(1);
    }
    send(0, "s", List.of("{\"a\":14}"));

    Run run = command("serve", "--config", settings, "--http-port", 0, "--data-dir", folder);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("OutOfMemoryError", "Raise the heap");
    try (Service mended = serve(Configuration.DEFAULTS);
        Reader forecasts = new Reader(cluster, Topic.FORECASTS)) {
      assertThat(forecasts.awaitCount("s", 1).get(0)).contains("\"a\":14");
    }
  }

  @Test
  void keylessTelegrafLinesSpreadOverPartitionsAreAllLearned() {
    try (Service service = serve(Configuration.of(Settings.DEFAULTS.withHorizon(1)));
        var producer = cluster.producer();
        Reader statuses = new Reader(cluster, Topic.STATUS);
        Reader rejected = new Reader(cluster, Topic.REJECTED)) {
      for (int i = 0; i < 300; i++) {
        String line = "cpu,host=a idle=" + i + " " + (1_772_366_400L + i) + "000000000";
        var unused =
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.SNAPSHOTS), i / 7 % 2, null, line.getBytes(UTF_8)));
      }
      producer.flush();
      statuses.until(
          () ->
              rejected.toEnd().count() > 0
                  || statuses.of("cpu,host=a").toString().contains("\"accepted\":300"));
      assertThat(rejected.of(null)).isEmpty();
      send(null, "cpu,host=a", List.of("cpu idle=300 1772366700"));
      assertThat(statuses.awaitText("cpu,host=a", "\"accepted\":301"))
          .contains("\"step\":1.0", "\"idle\":300.0");
    }
  }

  @Test
  void topicsAreCheckedAndCreatedAsDefined() {
    Run before = command("topics", "--check");
    assertThat(before.status()).isEqualTo(1);
    assertThat(before.err()).contains(cluster.name(Topic.SNAPSHOTS) + " is missing");

    assertThat(succeeds("topics", "--partitions", 3).out())
        .containsPattern("forecasts +3 +1")
        .containsPattern("claims +1 +1");
    succeeds("topics", "--check");
  }
}
